# Puts the browser code together as one Emscripten library, with CMake alone, so that C users need no npm.
#
# The modules are joined into one scope. So they must keep each import on one line, export by declaration
# only, and not reuse a top-level name. Their syntax must be one that Emscripten 3.1.6 can minify.

function(sluice_read_script path result)
  set(file "${PROJECT_SOURCE_DIR}/${path}")
  set_property(DIRECTORY APPEND PROPERTY CMAKE_CONFIGURE_DEPENDS "${file}")
  file(READ "${file}" text)
  string(REPLACE "\r" "" text "\n${text}")
  set(${result} "${text}" PARENT_SCOPE)
endfunction()

function(sluice_join_modules folder names result)
  set(joined "")
  foreach(name IN LISTS names)
    sluice_read_script(${folder}/${name}.js text)
    string(REGEX REPLACE "\nimport [^\n]*" "" text "${text}")
    string(REPLACE "\nexport " "\n" text "${text}")
    # Closure Compiler would take TypeScript's annotations for its own.
    string(REGEX REPLACE "/\\*\\*[^*]*\\*+([^/*][^*]*\\*+)*/" "" text "${text}")
    string(APPEND joined "${text}")
  endforeach()
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()

# Keeps the file's date if nothing has changed.
function(sluice_write_script path text)
  file(WRITE "${path}.new" "${text}")
  configure_file("${path}.new" "${path}" COPYONLY)
endfunction()

# Has every program that uses Sluice pass a script to the linker, from here or from where it is installed.
# The script's path takes the place of <PATH> in `option`.
function(sluice_link_script option path)
  cmake_path(GET path FILENAME name)
  string(REPLACE "<PATH>" "${path}" built "${option}")
  string(REPLACE "<PATH>" "$<INSTALL_PREFIX>/${CMAKE_INSTALL_DATADIR}/sluice/${name}" installed "${option}")
  target_link_options(sluice INTERFACE "$<BUILD_INTERFACE:${built}>" "$<INSTALL_INTERFACE:${installed}>")
  set_property(TARGET sluice APPEND PROPERTY INTERFACE_LINK_DEPENDS "$<BUILD_INTERFACE:${path}>")
  set_property(TARGET sluice APPEND PROPERTY SLUICE_SCRIPTS "${path}")

  # pkg-config would print a quote with a backslash, which a shell's $(...) passes on. The folder's spaces come escaped
  # already, and between single quotes the escapes are kept for Emscripten.
  string(REGEX REPLACE "^(.*)\"<PATH>\"$" "'\\1<PATH>'" flag "${option}")
  string(REPLACE "<PATH>" "<DATADIR>/${name}" flag "${flag}")
  set_property(TARGET sluice APPEND PROPERTY SLUICE_PKG_CONFIG_LIBS "${flag}")
endfunction()

# Sends a program's prints through src/device/stdio_wrappers.c, so that the audio thread may print too.
function(sluice_wrap_stdio)
  set(names vfprintf vfiprintf __small_vfprintf fwrite puts fputc putc putchar perror fflush)
  # Older linkers do not take a function out of libc if only its wrapper calls it, and then make an invalid module.
  list(TRANSFORM names REPLACE ".+" "--wrap=\\0,--undefined=\\0")
  list(JOIN names "," flags)
  target_sources(sluice PRIVATE src/device/stdio_wrappers.c)
  target_link_options(sluice INTERFACE -Wl,${flags})
  set_property(TARGET sluice APPEND PROPERTY SLUICE_PKG_CONFIG_LIBS -Wl,${flags})
endfunction()

# Closure Compiler renames every property that its externs do not declare. Ours are shared with the worklet, with lists
# of field names and with browser APIs that are newer than the compiler. So every word of `code` is declared, which
# needs no upkeep. Emscripten ignores the option in a link without --closure.
function(sluice_link_closure_externs code)
  string(REGEX REPLACE "\n *//[^\n]*" "" code "${code}")
  string(REGEX MATCHALL "[A-Za-z_$][A-Za-z0-9_$]*" words "${code}")
  list(REMOVE_DUPLICATES words)
  list(JOIN words ";\nObject.prototype." declarations)
  sluice_write_script("${PROJECT_BINARY_DIR}/sluice-externs.js"
    "/**\n * @externs\n * @suppress {duplicate, checkTypes}\n */\nObject.prototype.${declarations};\n")
  # Emscripten splits the value as a shell does, so a path with spaces needs the quotes.
  sluice_link_script("--closure-args=--externs=\"<PATH>\"" "${PROJECT_BINARY_DIR}/sluice-externs.js")
endfunction()

function(sluice_link_browser_code worklet_modules transport_modules)
  set(host autoplay devices graph latency microphones resumer route session watchdog host)
  list(TRANSFORM host PREPEND host/)
  sluice_join_modules(web
    "../worklet/shared/codes;${host};emscripten/links;emscripten/requests;${transport_modules};emscripten/connect" modules)

  # The processor becomes a string, which no minifier shortens, so its comments and indents go here.
  sluice_join_modules(worklet "${worklet_modules}" processor)
  string(REGEX REPLACE "\n +" "\n" processor "${processor}")
  string(REGEX REPLACE "\n(//|/\\*|\\*)[^\n]*" "" processor "${processor}")
  sluice_write_script("${PROJECT_BINARY_DIR}/sluice-worklet.js" "${processor}")
  set_property(TARGET sluice APPEND PROPERTY SLUICE_SCRIPTS "${PROJECT_BINARY_DIR}/sluice-worklet.js")
  string(REPLACE "\\" "\\\\" processor "${processor}")
  string(REPLACE "'" "\\'" processor "${processor}")
  string(REGEX REPLACE "\n+" "\\\\n" processor "${processor}")

  sluice_read_script(web/emscripten/library.js library)
  string(REGEX REPLACE "\n *// (#if|#endif)" "\n\\1" library "${library}")
  if(SLUICE_THREADS)
    string(REPLACE "SLUICE_THREADS" "true" library "${library}")
  else()
    string(REPLACE "SLUICE_THREADS" "false" library "${library}")
  endif()
  string(REPLACE "// SLUICE_MODULES" "${modules}" library "${library}")
  sluice_link_closure_externs("${modules}")
  string(REPLACE "SLUICE_PROCESSOR" "${processor}" library "${library}")
  sluice_write_script("${PROJECT_BINARY_DIR}/sluice-library.js" "${library}")
  sluice_link_script(--js-library=<PATH> "${PROJECT_BINARY_DIR}/sluice-library.js")
endfunction()
