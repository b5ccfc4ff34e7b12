add_executable(demo tone.c)
sluice_set_up_target(demo)
set_target_properties(demo PROPERTIES OUTPUT_NAME tone)
target_link_libraries(demo PRIVATE sluice::sluice)
target_link_options(demo PRIVATE --no-entry -sMODULARIZE -sEXPORT_ES6 -sEXPORT_NAME=createTone
  -sENVIRONMENT=web,worker -sEXPORTED_RUNTIME_METHODS=UTF8ToString)

foreach(file index.html speech.ulaw style.css)
  configure_file(${file} ${file} COPYONLY)
endforeach()
