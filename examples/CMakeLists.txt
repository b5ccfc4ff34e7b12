add_custom_target(examples)

foreach(source bake_wav.c convert.c echo.c filtered_clip.c first_sound.c interrupt.c oboe_tone.cpp starboard_tone.c
  synth.c writer.c)
  get_filename_component(name ${source} NAME_WE)
  add_executable(${name} ${source})
  sluice_set_up_target(${name})
  target_link_libraries(${name} PRIVATE sluice::sluice)
  add_dependencies(examples ${name})
  if(EMSCRIPTEN)
    configure_file(page.html.in ${name}.html @ONLY)
  endif()
endforeach()

if(EMSCRIPTEN AND SLUICE_THREADS)
  target_link_options(filtered_clip PRIVATE -sPROXY_TO_PTHREAD)
  target_link_options(interrupt PRIVATE -sPROXY_TO_PTHREAD)
  target_link_options(oboe_tone PRIVATE -sPROXY_TO_PTHREAD)
endif()
