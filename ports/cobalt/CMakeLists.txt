# The port is compiled by the Cobalt tree, against the tree's own headers. So it is offered as a source file.

set(folder "${CMAKE_INSTALL_DATADIR}/sluice/cobalt")

add_library(sluice_cobalt INTERFACE)
add_library(sluice::cobalt ALIAS sluice_cobalt)
target_sources(sluice_cobalt INTERFACE
  "$<BUILD_INTERFACE:${CMAKE_CURRENT_SOURCE_DIR}/sluice_audio_sink.cc>" "$<INSTALL_INTERFACE:${folder}/sluice_audio_sink.cc>")
target_compile_features(sluice_cobalt INTERFACE cxx_std_17)
target_link_libraries(sluice_cobalt INTERFACE sluice_core)

sluice_install_library(sluice_cobalt DESCRIPTION "Cobalt's audio sink over Sluice" REQUIRES sluice-core
  VARIABLES source=<DATADIR>/cobalt/sluice_audio_sink.cc)

if(SLUICE_INSTALL)
  # BUILD.gn names each folder from its own place, so the prefix can be moved.
  cmake_path(ABSOLUTE_PATH folder BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE here)
  foreach(name INCLUDEDIR LIBDIR)
    cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_${name} BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE path)
    file(RELATIVE_PATH ${name} "${here}" "${path}")
  endforeach()

  sluice_get_link_flags(link_flags)
  list(TRANSFORM link_flags REPLACE "'" "")
  list(TRANSFORM link_flags REPLACE "<DATADIR>" "$_scripts")
  list(FILTER link_flags EXCLUDE REGEX "^-lm$") # GN puts these flags before the archives, and C++ links libm anyway.
  list(JOIN link_flags "\",\n    \"" link_flags)
  configure_file(BUILD.gn.in BUILD.gn @ONLY)
  install(FILES sluice_audio_sink.cc "${CMAKE_CURRENT_BINARY_DIR}/BUILD.gn" DESTINATION "${folder}")
endif()
