# A project that has SDL already, and adds Sluice: from SLUICE_SOURCE as a subdirectory, or else from an install.
cmake_minimum_required(VERSION 3.21)
project(sdl_programs C)

if(SLUICE_SOURCE)
  add_subdirectory("${SLUICE_SOURCE}" sluice)
else()
  find_package(sluice REQUIRED)
endif()

# SDL's own driver needs these, as -sUSE_SDL knows. They go by a file, because no shell leaves a dollar alone.
file(WRITE "${PROJECT_BINARY_DIR}/functions.json" [=[["$autoResumeAudioContext", "$dynCall"]]=])

foreach(major 2 3)
  add_executable(program${major} program.c sdl${major}.c)
  target_include_directories(program${major} PRIVATE "${SDL${major}_INCLUDE}")
  target_link_libraries(program${major} PRIVATE "${SDL${major}_ARCHIVE}" sluice::sdl${major})
  target_link_options(program${major} PRIVATE
    -sEXPORTED_RUNTIME_METHODS=ccall -sEXPORTED_FUNCTIONS=_malloc -sINITIAL_MEMORY=64MB
    "-sDEFAULT_LIBRARY_FUNCS_TO_INCLUDE=@${PROJECT_BINARY_DIR}/functions.json")
endforeach()

# With these the program can pretend to have an SDL without threads, or another release.
target_link_options(program2 PRIVATE -Wl,--wrap=SDL_ThreadID)
target_link_options(program3 PRIVATE -Wl,--wrap=SDL_GetCurrentThreadID,--wrap=SDL_GetVersion)
