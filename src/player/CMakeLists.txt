# The engine of the JavaScript package: the mixer with no device and no threads, as a module that needs no runtime.
# It is a project of its own, because every other object here is compiled for shared memory.
cmake_minimum_required(VERSION 3.21)
project(sluice_package_engine C)

set(CMAKE_C_STANDARD 11)
set(src "${PROJECT_SOURCE_DIR}/..")

# Compiles sources, named from src/, at one level. Emscripten 3.1.6 stops inlining at -Os unless it is told otherwise,
# and a vector helper that is not inlined makes the mixer several times slower.
function(add_part name level)
  list(TRANSFORM ARGN REPLACE ".+" "${src}/\\0.c")
  add_library(${name} OBJECT ${ARGN})
  target_include_directories(${name} PRIVATE "${src}" "${src}/../include")
  target_compile_options(${name} PRIVATE ${level} -finline-functions -msimd128 -mbulk-memory -ffp-contract=off)
endfunction()

# What runs seldom is made smallest. The resampler is apart so that its benchmark can build it alone.
add_part(engine_samples -Os dsp/channel_map dsp/dither dsp/gain dsp/limiter dsp/onset dsp/pcm dsp/sample dsp/stretch
  dsp/vocoder core/mixer core/ring core/supply core/voice)
add_part(engine_resampler -Os dsp/convolve dsp/fft dsp/fft_filter dsp/filter_bank dsp/history dsp/lowpass dsp/polyphase
  dsp/polyphase_taps dsp/resampler dsp/sine)
set_source_files_properties("${src}/dsp/filter_bank.c" "${src}/dsp/lowpass.c" "${src}/dsp/polyphase_taps.c"
  PROPERTIES COMPILE_OPTIONS "-Oz;-fno-inline-functions")
add_part(engine_rest -Oz dsp/tail core/capture core/filter_cache core/live_delay core/prebuffer core/timeline
  core/jitter core/join core/schedule core/volume core/live_playback dsp/extrapolate player/exports player/player
  streamer/wav_header)

add_library(engine_linking INTERFACE)
target_link_options(engine_linking INTERFACE -Oz --no-entry -sSTANDALONE_WASM -sMALLOC=emmalloc -sALLOW_MEMORY_GROWTH
  -sTOTAL_STACK=65536 -sINITIAL_MEMORY=4194304)

add_executable(engine)
set_target_properties(engine PROPERTIES SUFFIX .wasm)
target_link_libraries(engine PRIVATE engine_samples engine_resampler engine_rest engine_linking)
