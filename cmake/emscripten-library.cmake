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
    string(APPEND joined "${text}")
  endforeach()
  set(${result} "${joined}" PARENT_SCOPE)
endfunction()

function(sluice_write_emscripten_library output)
  sluice_join_modules(web
    "codes;devices;gesture;graph;latency;microphones;route;host;emscripten/wishes;emscripten/connect" modules)

  # The processor becomes a string, which no minifier shortens, so its comments and indents go here.
  sluice_join_modules(worklet "bus;imports;processor" processor)
  string(REGEX REPLACE "\n +" "\n" processor "${processor}")
  string(REGEX REPLACE "\n(//|/\\*|\\*)[^\n]*" "" processor "${processor}")
  string(REPLACE "\\" "\\\\" processor "${processor}")
  string(REPLACE "'" "\\'" processor "${processor}")
  string(REGEX REPLACE "\n+" "\\\\n" processor "${processor}")

  sluice_read_script(web/emscripten/library.js library)
  string(REPLACE "// SLUICE_MODULES" "${modules}" library "${library}")
  string(REPLACE "SLUICE_PROCESSOR" "${processor}" library "${library}")
  file(WRITE "${output}.new" "${library}")
  configure_file("${output}.new" "${output}" COPYONLY) # Keeps the date if nothing has changed.
endfunction()
