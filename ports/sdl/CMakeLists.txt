# What the ports for SDL 2 and SDL 3 share. Neither needs SDL's headers, so one build of each serves whichever SDL a program links.

add_library(sluice_sdl OBJECT EXCLUDE_FROM_ALL delay.c device.c device_list.c lock.c platform.c)
sluice_set_up_target(sluice_sdl)
target_include_directories(sluice_sdl PRIVATE ..)

# Adds sluice::sdl<major>. The linker sends a program's calls of each WRAPS function to the port, whatever the order of its libraries.
function(sluice_add_sdl_port major)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" "" "SOURCES;WRAPS")
  set(target sluice_sdl${major})
  add_library(${target} STATIC EXCLUDE_FROM_ALL ${arg_SOURCES} $<TARGET_OBJECTS:sluice_sdl>)
  add_library(sluice::sdl${major} ALIAS ${target})
  sluice_set_up_target(${target})
  target_include_directories(${target} PRIVATE ..)
  target_link_libraries(${target} PUBLIC sluice)
  list(TRANSFORM arg_WRAPS PREPEND -Wl,--wrap=)
  target_link_options(${target} INTERFACE ${arg_WRAPS})
  sluice_install_library(${target} DESCRIPTION "SDL ${major}'s audio over Sluice" REQUIRES sluice LIBS ${arg_WRAPS})
endfunction()

# SDL's own build leaves threads out by default, and the linker refuses such objects in a program with shared memory. So an SDL that is
# built in the same tree is given the flag. Its mutexes still do nothing, and the port then keeps callbacks on the main thread.
function(sluice_let_sdl_link_with_threads)
  foreach(target SDL2-static SDL3-static)
    if(TARGET ${target})
      get_target_property(is_imported ${target} IMPORTED)
      if(NOT is_imported)
        target_compile_options(${target} PRIVATE -pthread)
      endif()
    endif()
  endforeach()
endfunction()

if(SLUICE_THREADS)
  cmake_language(DEFER DIRECTORY "${CMAKE_SOURCE_DIR}" CALL sluice_let_sdl_link_with_threads)
endif()
