# sluice::core is the library for a program that has a Starboard of its own, as a Cobalt tree has. It is the C API without
# Starboard's symbols, and with an include path that has no starboard/ folder. Nothing is compiled a second time.

add_library(sluice_core STATIC EXCLUDE_FROM_ALL
  $<TARGET_OBJECTS:sluice_dsp> "$<FILTER:$<TARGET_OBJECTS:sluice>,EXCLUDE,/audio_sink\\.[^/]*$>")
add_library(sluice::core ALIAS sluice_core)
add_dependencies(sluice_core sluice)
set_target_properties(sluice_core PROPERTIES LINKER_LANGUAGE C)
foreach(property COMPILE_OPTIONS LINK_DEPENDS LINK_LIBRARIES LINK_OPTIONS)
  get_property(value TARGET sluice PROPERTY INTERFACE_${property})
  set_property(TARGET sluice_core PROPERTY INTERFACE_${property} "${value}")
endforeach()

# include/ holds starboard/ too, so the other headers are copied to a folder of their own. sluice.h includes starboard.h.
file(GLOB sluice_core_headers "${PROJECT_SOURCE_DIR}/include/sluice/*.h")
list(FILTER sluice_core_headers EXCLUDE REGEX "/(sluice|starboard)\\.h$")
foreach(header IN LISTS sluice_core_headers)
  cmake_path(GET header FILENAME name)
  configure_file("${header}" "sluice-core/sluice/${name}" COPYONLY)
endforeach()
target_include_directories(sluice_core INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_BINARY_DIR}/sluice-core>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}/sluice-core>)
