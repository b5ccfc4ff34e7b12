# Other people's interfaces, built over the public C API alone.
add_subdirectory(cobalt)
add_subdirectory(android)
