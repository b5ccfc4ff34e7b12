# What the benchmarks run. It takes Sluice in as an application would, so the objects are those that ship.
cmake_minimum_required(VERSION 3.21)
project(sluice_bench C)

add_subdirectory(.. sluice EXCLUDE_FROM_ALL)

function(add_program name)
  add_executable(${name} ${ARGN})
  sluice_set_up_target(${name})
endfunction()

if(NOT EMSCRIPTEN)
  add_program(resampler native/resampler.c native/contenders.c ../tests/native/support/tone.c)
  target_include_directories(resampler PRIVATE ../tests/native)
  target_link_libraries(resampler PRIVATE sluice_dsp soxr samplerate m)

  add_program(memory native/memory.c)
  target_link_libraries(memory PRIVATE sluice::sluice)

  add_program(wakeups native/wakeups.c ../tests/native/support/wakeups.c)
  target_include_directories(wakeups PRIVATE ../tests/native)
  target_link_libraries(wakeups PRIVATE sluice::sluice)
  return()
endif()

add_program(bare bare.c)
target_link_options(bare PRIVATE -pthread)
foreach(name first_sound starboard_tone)
  foreach(target ${name} ${name}_named)
    add_program(${target} ../examples/${name}.c)
    target_link_libraries(${target} PRIVATE sluice::sluice)
  endforeach()
  target_link_options(${name}_named PRIVATE -O0 -g2) # Every function that is linked keeps its name.
endforeach()

add_program(sdl browser/sdl.c)
add_program(callback browser/callback.c)
target_link_libraries(callback PRIVATE sluice::sluice)
target_link_options(callback PRIVATE -sEXPORTED_RUNTIME_METHODS=wasmMemory)
set_property(TARGET sdl PROPERTY COMPILE_OPTIONS "") # It has no threads.
foreach(name sdl callback)
  target_link_options(${name} PRIVATE --no-entry -sMODULARIZE -sEXPORT_ES6 -sENVIRONMENT=web,worker)
endforeach()

add_subdirectory(../src/player package EXCLUDE_FROM_ALL)

# Modules with no runtime, each over the objects of the C library or of the package's engine.
function(add_module name)
  add_program(${name} ${ARGN})
  set_target_properties(${name} PROPERTIES SUFFIX .wasm)
  target_link_libraries(${name} PRIVATE engine_linking)
endfunction()

# These files are compiled as sluice_dsp's are. To build all of that would double the wait.
file(GLOB resampler_sources CONFIGURE_DEPENDS ../src/dsp/*.c)
list(FILTER resampler_sources INCLUDE REGEX "(convol|fft|filter|history|lowpass|polyphase|resampl|sine)[^/]*$")
add_module(library_resampler resampler.c ${resampler_sources})

add_module(package_resampler resampler.c)
target_link_libraries(package_resampler PRIVATE engine_resampler)

add_module(library_stretcher speed.c ../src/dsp/fft.c ../src/dsp/gain.c ../src/dsp/onset.c ../src/dsp/sine.c
           ../src/dsp/stretch.c ../src/dsp/vocoder.c)

add_module(package_stretcher speed.c)
target_link_libraries(package_stretcher PRIVATE engine_samples engine_resampler engine_rest)

# The resampler's benchmark fetches this source.
set(SOXR_SOURCE "${sluice_SOURCE_DIR}/build/sources/libsoxr")
if(EXISTS "${SOXR_SOURCE}")
  add_subdirectory(soxr)
endif()

# The package's exports over the C library's mixer, so that one script can drive both. Its memory is shared, as a
# program's is, because that slows the copy out of it. It has one thread, so a libc without locks will do.
add_module(library_engine ../src/player/exports.c ../src/player/player.c)
target_link_libraries(library_engine PRIVATE $<TARGET_FILE:sluice>)
target_link_options(library_engine PRIVATE -Wl,--shared-memory,--no-check-features)
add_dependencies(library_engine sluice)
