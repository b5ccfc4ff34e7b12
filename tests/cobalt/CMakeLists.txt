# The port in each generation of the stand-in tree, with Cobalt's flags. These see none of Sluice but sluice::cobalt.

set(CMAKE_CXX_STANDARD 17)
set(CMAKE_CXX_EXTENSIONS OFF)

add_library(cobalt_support OBJECT ../native/support/printed.c)
target_include_directories(cobalt_support PUBLIC ../native)
target_include_directories(cobalt_support SYSTEM PUBLIC "${CMOCKA_INCLUDE_DIR}")

foreach(generation classic middle_nested middle late)
  set(name cobalt_${generation})
  string(TOUPPER ${generation} tree)
  add_executable(${name} port.cc tree/tree.cc)
  target_link_libraries(${name} PRIVATE sluice::cobalt cobalt_support "${CMOCKA}")
  target_include_directories(${name} PRIVATE tree)
  target_compile_definitions(${name} PRIVATE TREE=${tree})
  # Optimising would double the time that these take to build.
  target_compile_options(${name} PRIVATE -O0 -fno-exceptions -fno-rtti -Werror
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion -Woverloaded-virtual -Wsuggest-override)
  add_test(NAME cobalt/${generation} COMMAND ${name})
endforeach()
target_compile_definitions(cobalt_middle PRIVATE SLUICE_COBALT_REPORT_DEVICE_LOSS=1 SLUICE_COBALT_MAX_CHANNELS=8)

# The linter reads a file once for each command that compiles it, and one generation is enough.
set_target_properties(cobalt_middle_nested cobalt_middle cobalt_late PROPERTIES EXPORT_COMPILE_COMMANDS OFF)

# tests/browser/support/outside.js builds this for the browser. Here it gives the linter its flags.
add_library(cobalt_app OBJECT EXCLUDE_FROM_ALL app.cc)
target_include_directories(cobalt_app PRIVATE tree)
target_compile_definitions(cobalt_app PRIVATE TREE=LATE)

add_test(NAME cobalt/symbols COMMAND ${CMAKE_COMMAND} -DNM=${CMAKE_NM} -DARCHIVE=$<TARGET_FILE:sluice_core>
  -P ${CMAKE_CURRENT_SOURCE_DIR}/symbols.cmake)
