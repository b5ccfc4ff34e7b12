foreach(topic create device playback player ring_sink shortage status threads timing)
  sluice_add_test(starboard/${topic}.c)
endforeach()
add_subdirectory(../cobalt ../cobalt)
