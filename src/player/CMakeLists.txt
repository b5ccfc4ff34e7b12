# The engine of the JavaScript package: the mixer with no device and no threads, as a module that needs no runtime.
# It is a project of its own, because every other object here is compiled for shared memory.
cmake_minimum_required(VERSION 3.21)
project(sluice_package_engine C)

set(src "${PROJECT_SOURCE_DIR}/..")
file(GLOB sources CONFIGURE_DEPENDS "${src}/dsp/*.c" "${src}/player/*.c")
foreach(name capture filter_cache mixer ring supply timeline voice)
  list(APPEND sources "${src}/core/${name}.c")
endforeach()

add_executable(engine ${sources} "${src}/streamer/wav_header.c")
set_target_properties(engine PROPERTIES SUFFIX .wasm C_STANDARD 11)
target_include_directories(engine PRIVATE "${src}" "${src}/../include")
target_compile_options(engine PRIVATE -Os -msimd128 -mbulk-memory -ffp-contract=off)
set_source_files_properties("${src}/dsp/resampler.c" PROPERTIES COMPILE_OPTIONS -O2) # Where the time goes.
target_link_options(engine PRIVATE -Os --no-entry -sSTANDALONE_WASM -sMALLOC=emmalloc -sALLOW_MEMORY_GROWTH
  -sTOTAL_STACK=65536 -sINITIAL_MEMORY=4194304)
