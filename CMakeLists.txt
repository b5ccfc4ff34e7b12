cmake_minimum_required(VERSION 3.21)
project(sluice VERSION 0.1.0 DESCRIPTION "An audio runtime for browsers" LANGUAGES C)

option(SLUICE_BUILD_TESTS "Build the tests. Native ones need cmocka." OFF)
option(SLUICE_BUILD_DEMO "Build the demo page. It needs Emscripten." OFF)
option(SLUICE_BUILD_EXAMPLES "Build the examples." OFF)
option(SLUICE_THREADS "Use pthreads. Without them, a program also runs on a page that is not isolated." ON)
option(SLUICE_INSTALL "Add install rules." ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)
include(cmake/pkg-config.cmake)

if(SLUICE_THREADS OR NOT EMSCRIPTEN)
  set(SLUICE_THREAD_FLAG -pthread CACHE INTERNAL "")
else()
  set(SLUICE_THREAD_FLAG "" CACHE INTERNAL "")
endif()

# How all of the project's own code is compiled. None of it reaches an application.
function(sluice_set_up_target target)
  set_target_properties(${target} PROPERTIES
    C_STANDARD 11 C_STANDARD_REQUIRED ON C_EXTENSIONS OFF C_VISIBILITY_PRESET hidden
    CXX_STANDARD 17 CXX_STANDARD_REQUIRED ON CXX_EXTENSIONS OFF)
  target_compile_definitions(${target} PRIVATE _DEFAULT_SOURCE _FILE_OFFSET_BITS=64)
  target_include_directories(${target} PRIVATE "${sluice_SOURCE_DIR}/include" "${sluice_SOURCE_DIR}/src")
  # Rounding, and the filtering of NaN, depend on arithmetic being done as written.
  target_compile_options(${target} PRIVATE ${SLUICE_THREAD_FLAG} -fno-fast-math -ffp-contract=off
    -Wall -Wextra -Wpedantic -Wshadow -Wconversion $<$<COMPILE_LANGUAGE:C>:-Wstrict-prototypes>)
  if(EMSCRIPTEN)
    # The loops that matter are vectors already. Widening the others would only add to the download.
    target_compile_options(${target} PRIVATE -msimd128 -fno-vectorize -fno-unroll-loops)
  else()
    set_target_properties(${target} PROPERTIES POSITION_INDEPENDENT_CODE ON)
  endif()
endfunction()

include(cmake/sources.cmake)

add_library(sluice_dsp OBJECT ${sluice_dsp_sources})
sluice_set_up_target(sluice_dsp)
# An application's debug build has the same deadlines on the audio thread as its release build.
target_compile_options(sluice_dsp PRIVATE $<$<OR:$<CONFIG:>,$<CONFIG:Debug>>:-O2>)

add_library(sluice STATIC
  $<TARGET_OBJECTS:sluice_dsp>
  ${sluice_engine_sources}
  src/starboard/audio_sink.c
  src/starboard/config.c
  src/starboard/sink.c
  src/starboard/source.c
  src/starboard/speakers.c)
add_library(sluice::sluice ALIAS sluice)
sluice_set_up_target(sluice)
target_include_directories(sluice INTERFACE
  "$<BUILD_INTERFACE:${PROJECT_SOURCE_DIR}/include>" $<INSTALL_INTERFACE:${CMAKE_INSTALL_INCLUDEDIR}>)
target_compile_options(sluice INTERFACE ${SLUICE_THREAD_FLAG})
target_link_options(sluice INTERFACE ${SLUICE_THREAD_FLAG})

if(EMSCRIPTEN)
  include(cmake/emscripten-library.cmake)
  target_sources(sluice PRIVATE src/device/bus.c src/device/webaudio.c)
  if(SLUICE_THREADS)
    target_sources(sluice PRIVATE src/core/poller.c src/device/print_queue.c src/device/worklet.c)
    sluice_wrap_stdio()
    sluice_link_browser_code("bus;imports;processor" "emscripten/symbols;emscripten/threaded")
    sluice_link_script(--pre-js=<PATH> "${PROJECT_SOURCE_DIR}/web/emscripten/sluice-isolation.js")
  else()
    target_sources(sluice PRIVATE src/core/poller_unthreaded.c src/device/relay.c)
    sluice_link_browser_code("relay" "host/clock;emscripten/depth;emscripten/relay")
  endif()
else()
  target_sources(sluice PRIVATE src/core/poller.c src/device/null.c src/device/null_plugs.c src/device/recording.c)
  target_link_libraries(sluice PUBLIC m)
endif()

include(cmake/core-library.cmake)
add_subdirectory(ports)

if(SLUICE_INSTALL)
  include(cmake/install.cmake)
endif()

if(PROJECT_IS_TOP_LEVEL AND SLUICE_BUILD_DEMO AND EMSCRIPTEN)
  add_subdirectory(web/demo demo)
endif()

if(PROJECT_IS_TOP_LEVEL AND NOT EMSCRIPTEN)
  add_subdirectory(tools)
endif()

if(PROJECT_IS_TOP_LEVEL AND (SLUICE_BUILD_EXAMPLES OR SLUICE_BUILD_TESTS))
  enable_language(CXX)
endif()

if(PROJECT_IS_TOP_LEVEL AND SLUICE_BUILD_EXAMPLES)
  add_subdirectory(examples)
endif()

if(PROJECT_IS_TOP_LEVEL AND SLUICE_BUILD_TESTS)
  enable_testing()
  add_subdirectory(tests/native)
  if(EMSCRIPTEN)
    add_subdirectory(tests/browser/program)
  endif()
endif()
