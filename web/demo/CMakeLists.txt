add_executable(demo player.c)
sluice_set_up_target(demo)
set_target_properties(demo PROPERTIES OUTPUT_NAME player)
target_link_libraries(demo PRIVATE sluice::sluice)
target_link_options(demo PRIVATE --no-entry -sMODULARIZE -sEXPORT_ES6 -sEXPORT_NAME=createPlayer
  -sENVIRONMENT=web,worker -sALLOW_MEMORY_GROWTH -sEXPORTED_RUNTIME_METHODS=wasmMemory,UTF8ToString
  -Wno-pthreads-mem-growth)

foreach(file index.html page.js style.css)
  configure_file(${file} ${file} COPYONLY)
endforeach()
