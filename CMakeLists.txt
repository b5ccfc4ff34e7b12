cmake_minimum_required(VERSION 3.21)
project(sluice VERSION 0.1.0 DESCRIPTION "An audio runtime for browsers" LANGUAGES C)

option(SLUICE_BUILD_TESTS "Build the tests. Native ones need cmocka." OFF)
option(SLUICE_BUILD_DEMO "Build the demo page. It needs Emscripten." OFF)
option(SLUICE_BUILD_EXAMPLES "Build the examples." OFF)
option(SLUICE_THREADS "Use pthreads. Without them, a program also runs on a page that is not isolated." ON)
option(SLUICE_INSTALL "Add install rules." ${PROJECT_IS_TOP_LEVEL})

include(GNUInstallDirs)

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

add_library(sluice_dsp OBJECT
  src/dsp/channel_map.c
  src/dsp/convolve.c
  src/dsp/dither.c
  src/dsp/extrapolate.c
  src/dsp/fft.c
  src/dsp/fft_filter.c
  src/dsp/filter_bank.c
  src/dsp/gain.c
  src/dsp/history.c
  src/dsp/limiter.c
  src/dsp/lowpass.c
  src/dsp/onset.c
  src/dsp/pcm.c
  src/dsp/polyphase.c
  src/dsp/polyphase_taps.c
  src/dsp/resampler.c
  src/dsp/sample.c
  src/dsp/sine.c
  src/dsp/stretch.c
  src/dsp/tail.c
  src/dsp/vocoder.c)
sluice_set_up_target(sluice_dsp)
# An application's debug build has the same deadlines on the audio thread as its release build.
target_compile_options(sluice_dsp PRIVATE $<$<OR:$<CONFIG:>,$<CONFIG:Debug>>:-O2>)

add_library(sluice STATIC
  $<TARGET_OBJECTS:sluice_dsp>
  src/base/error.c
  src/base/system.c
  src/core/capture.c
  src/core/clock.c
  src/core/engine.c
  src/core/engine_format.c
  src/core/filter_cache.c
  src/core/jitter.c
  src/core/join.c
  src/core/level_meter.c
  src/core/live_delay.c
  src/core/live_playback.c
  src/core/mixer.c
  src/core/prebuffer.c
  src/core/ring.c
  src/core/schedule.c
  src/core/supply.c
  src/core/timeline.c
  src/core/track.c
  src/core/voice.c
  src/core/volume.c
  src/device/device.c
  src/device/endpoints.c
  src/filter/backlog.c
  src/filter/chain.c
  src/filter/channels.c
  src/filter/check.c
  src/filter/contract.c
  src/filter/conversion.c
  src/filter/formats.c
  src/filter/gain.c
  src/filter/media_clock.c
  src/filter/memory_source.c
  src/filter/rate.c
  src/filter/samples.c
  src/filter/stage.c
  src/filter/stream_sink.c
  src/filter/stream_source.c
  src/filter/stretch.c
  src/filter/times.c
  src/starboard/capabilities.c
  src/starboard/sink.c
  src/starboard/source.c
  src/stream/callback.c
  src/stream/close.c
  src/stream/convert.c
  src/stream/duplex.c
  src/stream/errors.c
  src/stream/fifo.c
  src/stream/grant.c
  src/stream/hooks.c
  src/stream/latency_tuner.c
  src/stream/media_time.c
  src/stream/level.c
  src/stream/open.c
  src/stream/properties.c
  src/stream/requests.c
  src/stream/state.c
  src/stream/state_table.c
  src/stream/take.c
  src/stream/task.c
  src/stream/timestamp.c
  src/stream/timing.c
  src/stream/transfer.c
  src/stream/update.c
  src/streamer/cycle.c
  src/streamer/memory.c
  src/streamer/outputs.c
  src/streamer/ready_made.c
  src/streamer/sink.c
  src/streamer/tap.c
  src/streamer/tap_set.c
  src/streamer/wav.c
  src/streamer/wav_header.c)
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
    target_sources(sluice PRIVATE src/core/poller.c src/device/worklet.c)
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
