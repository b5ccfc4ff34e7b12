if(EMSCRIPTEN)
  # Node would otherwise take Emscripten's output for ES modules, as the checkout's package.json says.
  file(WRITE "${CMAKE_CURRENT_BINARY_DIR}/package.json" "{ \"type\": \"commonjs\" }\n")
  find_program(NODE node REQUIRED)
else()
  find_library(CMOCKA cmocka REQUIRED)
  find_path(CMOCKA_INCLUDE_DIR cmocka.h REQUIRED)
endif()

add_library(test_support STATIC support/random.c support/tone.c)
sluice_set_up_target(test_support)
target_include_directories(test_support PUBLIC .)
if(EMSCRIPTEN)
  target_include_directories(test_support PUBLIC support/wasm)
  target_link_options(test_support INTERFACE -sSINGLE_FILE -sALLOW_MEMORY_GROWTH -sEXIT_RUNTIME)
else()
  target_sources(test_support PRIVATE
    support/client.c support/collector.c support/late_filter.c support/listen.c support/printed.c
    support/rig.c support/spy.c)
  target_include_directories(test_support SYSTEM PUBLIC "${CMOCKA_INCLUDE_DIR}")
  target_link_libraries(test_support PUBLIC sluice::sluice "${CMOCKA}")
endif()

# Any further arguments are more sources.
function(sluice_add_test source)
  string(REGEX REPLACE "\\..*" "" path ${source})
  string(REPLACE "/" "_" name ${path})
  add_executable(${name} ${source} ${ARGN})
  sluice_set_up_target(${name})
  target_link_libraries(${name} PRIVATE test_support)
  if(EMSCRIPTEN)
    target_link_libraries(${name} PRIVATE sluice_dsp)
  endif()
  add_test(NAME ${path} COMMAND ${NODE} $<TARGET_FILE:${name}>)
endfunction()

foreach(topic channel_map gain pcm resampler resampler_quality stretch)
  sluice_add_test(dsp/${topic}.c)
endforeach()

if(NOT EMSCRIPTEN)
  foreach(topic clock mixer null_device ring)
    sluice_add_test(core/${topic}.c)
  endforeach()
  foreach(topic create device playback player shortage status threads timing)
    sluice_add_test(starboard/${topic}.c)
  endforeach()
  foreach(topic buffering callback devices duplex fifo latency_tuner open record shortage speed states takes threads timing
    write)
    sluice_add_test(stream/${topic}.c)
  endforeach()
  add_test(NAME stream/order COMMAND ${CMAKE_COMMAND} -P ${CMAKE_CURRENT_SOURCE_DIR}/stream/order.cmake)
  foreach(topic adapters chain contract transfer)
    sluice_add_test(filter/${topic}.c)
  endforeach()
  foreach(topic baking format_change live ready_made shortage)
    sluice_add_test(streamer/${topic}.c)
  endforeach()
  sluice_add_test(model/model.c model/baker.c model/brawler.c model/ear.c model/outputs.c model/player.c
    model/recorder.c model/sink.c model/states.c)
  sluice_add_test(player/player.c)
  set(player_sources ../../src/player/player.c)
  target_sources(player_player PRIVATE ${player_sources})
  foreach(topic builder stream)
    sluice_add_test(oboe/${topic}.cpp)
  endforeach()

  # The linker sends a program's calls of the functions named after `source` to their stand-ins there.
  function(sluice_add_stand_ins name source)
    add_library(${name} OBJECT ${source})
    sluice_set_up_target(${name})
    target_include_directories(${name} PRIVATE .)
    list(TRANSFORM ARGN PREPEND LINKER:--wrap=)
    target_link_options(${name} INTERFACE ${ARGN})
  endfunction()

  sluice_add_stand_ins(shortage support/shortage.c
    malloc calloc realloc aligned_alloc free pthread_create clock_gettime)
  foreach(target starboard_shortage stream_shortage streamer_shortage)
    target_link_libraries(${target} PRIVATE shortage)
  endforeach()

  # These do not look for races, and so are not worth the time that they would take under TSan.
  if(NOT CMAKE_C_FLAGS MATCHES "-fsanitize=thread")
    sluice_add_stand_ins(sentry support/sentry.c
      sluice_device_capture sluice_device_render pthread_mutex_lock pthread_mutex_trylock pthread_once
      pthread_cond_wait pthread_cond_timedwait pthread_join sem_wait nanosleep clock_nanosleep usleep sched_yield
      write syscall)
    sluice_add_test(resources/resources.c resources/churn.c resources/real_time.c resources/shortage.c)
    target_sources(resources_resources PRIVATE ${player_sources})
    target_link_libraries(resources_resources PRIVATE sentry shortage)
    add_subdirectory(../fuzz ../fuzz)
  endif()

  option(SLUICE_JITTER "Make the library's threads sleep at random places, to bring out races." OFF)
  if(SLUICE_JITTER)
    add_library(jitter OBJECT support/jitter.c)
    sluice_set_up_target(jitter)
    target_sources(sluice PRIVATE $<TARGET_OBJECTS:jitter>)
    target_compile_options(sluice PRIVATE -fsanitize-coverage=trace-pc)
  endif()
endif()
