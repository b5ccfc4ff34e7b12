# Installs the library and its ports, for CMake's users and for the build systems that read pkg-config's files.

# Builds all that `cmake --install` needs.
add_custom_target(sluice_installed)

# Lists what a program must pass to the linker besides the installed archive, in the form of the LIBS option below.
function(sluice_get_link_flags result)
  if(EMSCRIPTEN)
    get_target_property(flags sluice SLUICE_PKG_CONFIG_LIBS)
  else()
    set(flags -lm)
  endif()
  set(${result} ${SLUICE_THREAD_FLAG} ${flags} PARENT_SCOPE)
endfunction()

# Installs a static or interface library, exports it to find_package(sluice), and describes it to pkg-config. It does nothing
# unless SLUICE_INSTALL is on. The target sluice_sdl2 is exported as sluice::sdl2, and described in sluice-sdl2.pc.
#
#   sluice_install_library(<target> DESCRIPTION <text>
#     [REQUIRES <package>...] [CFLAGS <flag>...] [LIBS <flag>...] [VARIABLES <name>=<value>...])
#
# The options are for the .pc file, which already links a static library's own archive. They may hold generator expressions,
# and the installed folders as <INCLUDEDIR>, <LIBDIR> and <DATADIR>, which is share/sluice. For example:
#
#   sluice_install_library(sluice_sdl2 DESCRIPTION "SDL 2's audio over Sluice" REQUIRES sluice LIBS -Wl,--wrap=SDL_OpenAudio)
#
# Keep each flag to one word, since pkg-config and its callers reorder words and drop those that repeat. Headers and scripts
# are the caller's to install.
function(sluice_install_library target)
  cmake_parse_arguments(PARSE_ARGV 1 arg "" DESCRIPTION "REQUIRES;CFLAGS;LIBS;VARIABLES")
  if(arg_UNPARSED_ARGUMENTS OR NOT arg_DESCRIPTION)
    message(FATAL_ERROR "sluice_install_library(${target}) takes a DESCRIPTION, and REQUIRES, CFLAGS, LIBS or VARIABLES.")
  endif()
  if(NOT SLUICE_INSTALL)
    return()
  endif()

  string(REGEX REPLACE "^sluice_" "" export_name ${target})
  set_target_properties(${target} PROPERTIES EXPORT_NAME ${export_name})
  install(TARGETS ${target} EXPORT sluice)

  get_target_property(type ${target} TYPE)
  if(type STREQUAL "STATIC_LIBRARY")
    set_target_properties(${target} PROPERTIES EXCLUDE_FROM_ALL OFF)
    add_dependencies(sluice_installed ${target})
    list(PREPEND arg_LIBS -L<LIBDIR> -l$<TARGET_FILE_BASE_NAME:${target}>)
  endif()
  string(REPLACE "_" "-" name ${target})
  sluice_install_pc_file(${name})
endfunction()

# Installs lib/pkgconfig/<name>.pc from the options that sluice_install_library() has parsed. The file stays right when the
# prefix is moved.
function(sluice_install_pc_file name)
  # The prefix is found from the file's own place. A folder that was given as an absolute path stays where it is.
  cmake_path(ABSOLUTE_PATH CMAKE_INSTALL_LIBDIR BASE_DIRECTORY "${CMAKE_INSTALL_PREFIX}" OUTPUT_VARIABLE libdir)
  file(RELATIVE_PATH prefix "${libdir}/pkgconfig" "${CMAKE_INSTALL_PREFIX}")
  string(REGEX REPLACE "/$" "" prefix "${prefix}")
  foreach(folder INCLUDEDIR LIBDIR DATADIR)
    set(${folder} "\${prefix}")
    cmake_path(APPEND ${folder} "${CMAKE_INSTALL_${folder}}")
  endforeach()

  list(JOIN arg_REQUIRES ", " requires)
  list(JOIN arg_CFLAGS " " cflags)
  list(JOIN arg_LIBS " " libs)
  list(TRANSFORM arg_VARIABLES APPEND "\n")
  list(JOIN arg_VARIABLES "" variables)
  set(text "prefix=\${pcfiledir}/${prefix}
includedir=${INCLUDEDIR}
libdir=${LIBDIR}
datadir=${DATADIR}/sluice
${variables}
Name: ${name}
Description: ${arg_DESCRIPTION}
Version: ${sluice_VERSION}
Requires: ${requires}
Cflags: ${cflags}
Libs: ${libs}
")
  string(REPLACE "<INCLUDEDIR>" "\${includedir}" text "${text}")
  string(REPLACE "<LIBDIR>" "\${libdir}" text "${text}")
  string(REPLACE "<DATADIR>" "\${datadir}" text "${text}")

  set(file "${CMAKE_CURRENT_BINARY_DIR}/pkgconfig/$<CONFIG>/${name}.pc")
  file(GENERATE OUTPUT "${file}" CONTENT "${text}")
  install(FILES "${file}" DESTINATION "${CMAKE_INSTALL_LIBDIR}/pkgconfig")
endfunction()
