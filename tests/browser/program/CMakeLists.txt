add_executable(test_program program.c)
sluice_set_up_target(test_program)
target_link_libraries(test_program PRIVATE sluice::sluice)
target_link_options(test_program PRIVATE --no-entry -sALLOW_MEMORY_GROWTH -Wno-pthreads-mem-growth
  -sEXPORTED_RUNTIME_METHODS=wasmMemory,UTF8ToString)

add_executable(tone "${PROJECT_SOURCE_DIR}/examples/tone.c")
sluice_set_up_target(tone)
target_link_libraries(tone PRIVATE sluice::sluice)
add_dependencies(test_program tone)

foreach(file index.html driver.js tone.html)
  configure_file(${file} ${file} COPYONLY)
endforeach()
