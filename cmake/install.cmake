# Installs the library as a package that find_package(sluice) finds, wherever it is later moved.

include(CMakePackageConfigHelpers)

set(package_dir "${CMAKE_INSTALL_LIBDIR}/cmake/sluice")
write_basic_package_version_file(sluice-config-version.cmake COMPATIBILITY AnyNewerVersion)

install(TARGETS sluice EXPORT sluice)
install(DIRECTORY include/ TYPE INCLUDE)
install(EXPORT sluice NAMESPACE sluice:: FILE sluice-config.cmake DESTINATION "${package_dir}")
install(FILES "${PROJECT_BINARY_DIR}/sluice-config-version.cmake" DESTINATION "${package_dir}")
if(EMSCRIPTEN)
  get_target_property(scripts sluice SLUICE_SCRIPTS)
  install(FILES ${scripts} DESTINATION "${CMAKE_INSTALL_DATADIR}/sluice")
endif()
