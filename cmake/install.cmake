# Installs the library as a package that find_package(sluice) and pkg-config find, wherever it is later moved.

include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/sluice")
write_basic_package_version_file(sluice-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(DIRECTORY include/ TYPE INCLUDE)
install(FILES ${sluice_core_headers} DESTINATION "${CMAKE_INSTALL_INCLUDEDIR}/sluice-core/sluice")
install(EXPORT sluice NAMESPACE sluice:: FILE sluice-config.cmake DESTINATION "${package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/sluice-config-version.cmake" DESTINATION "${package_dir}")
if(EMSCRIPTEN)
  get_target_property(scripts sluice SLUICE_SCRIPTS)
  install(FILES ${scripts} DESTINATION "${CMAKE_INSTALL_DATADIR}/sluice")
endif()

sluice_get_link_flags(link_flags)
sluice_install_library(sluice DESCRIPTION "${PROJECT_DESCRIPTION}"
  CFLAGS -I<INCLUDEDIR> ${SLUICE_THREAD_FLAG} LIBS ${link_flags})
sluice_install_library(sluice_core DESCRIPTION "Sluice without Starboard's headers and symbols"
  CFLAGS -I<INCLUDEDIR>/sluice-core ${SLUICE_THREAD_FLAG} LIBS ${link_flags})
