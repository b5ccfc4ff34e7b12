foreach(topic create device playback player shortage status threads timing)
  sluice_add_test(starboard/${topic}.c)
endforeach()
