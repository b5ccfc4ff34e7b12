# Lets `cmake --preset wasm` use the Emscripten that is on PATH, without emcmake.

execute_process(COMMAND em-config EMSCRIPTEN_ROOT
  OUTPUT_VARIABLE sluice_emscripten_root OUTPUT_STRIP_TRAILING_WHITESPACE)
if(NOT sluice_emscripten_root)
  message(FATAL_ERROR "Emscripten's em-config is not on PATH. Install Emscripten, or source emsdk_env.sh.")
endif()
include("${sluice_emscripten_root}/cmake/Modules/Platform/Emscripten.cmake")
