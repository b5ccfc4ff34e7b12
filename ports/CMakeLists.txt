# Other people's interfaces, built over the public C API alone.
add_subdirectory(cobalt)
add_subdirectory(android)

if(EMSCRIPTEN)
  add_subdirectory(sdl)
  add_subdirectory(sdl2)
  add_subdirectory(sdl3)
endif()
