add_executable(test_program program.c streamers.c streams.c)
sluice_set_up_target(test_program)
target_link_libraries(test_program PRIVATE sluice::sluice)
target_link_options(test_program PRIVATE --no-entry -sALLOW_MEMORY_GROWTH -Wno-pthreads-mem-growth
  -sEXPORTED_RUNTIME_METHODS=wasmMemory,UTF8ToString)

foreach(file index.html driver.js)
  configure_file(${file} ${file} COPYONLY)
endforeach()

if(SLUICE_THREADS)
  add_executable(oboe_apps oboe_apps.cpp)
  sluice_set_up_target(oboe_apps)
  target_link_libraries(oboe_apps PRIVATE sluice::sluice sluice::android_log)
  target_compile_options(oboe_apps PRIVATE -O1 -fexceptions)
  target_link_options(oboe_apps PRIVATE -O1 -fexceptions --no-entry -sEXPORTED_RUNTIME_METHODS=UTF8ToString)
  configure_file(oboe_apps.html oboe_apps.html COPYONLY)
  add_dependencies(test_program oboe_apps) # So that one target builds all of this folder.
endif()
