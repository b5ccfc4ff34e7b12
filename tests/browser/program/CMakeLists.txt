add_executable(test_program program.c streamers.c streams.c)
sluice_set_up_target(test_program)
target_link_libraries(test_program PRIVATE sluice::sluice)
target_link_options(test_program PRIVATE --no-entry -sALLOW_MEMORY_GROWTH -Wno-pthreads-mem-growth
  -sEXPORTED_RUNTIME_METHODS=wasmMemory,UTF8ToString)

foreach(file index.html driver.js)
  configure_file(${file} ${file} COPYONLY)
endforeach()
