# libsoxr in WebAssembly, from the source in SOXR_SOURCE, with its 32-bit SIMD engine (cr32s) and no other.
set(WITH_CR32S 1)
set(WITH_PFFFT 1)
set(WITH_HI_PREC_CLOCK 1)
set(WITH_FLOAT_STD_PREC_CLOCK 1)
set(HAVE_STDBOOL_H 1)
set(HAVE_STDINT_H 1)
set(HAVE_LRINT 1)
configure_file("${SOXR_SOURCE}/soxr-config.h.in" soxr-config.h)

set(sources soxr data-io dbesi0 filter fft4g64 cr cr32s pffft32s util32s)
list(TRANSFORM sources REPLACE ".+" "${SOXR_SOURCE}/src/\\0.c")
add_executable(soxr driver.c ${sources})
set_target_properties(soxr PROPERTIES SUFFIX .wasm)
target_include_directories(soxr PRIVATE "${SOXR_SOURCE}/src" "${CMAKE_CURRENT_BINARY_DIR}")
# Emscripten turns SSE into SIMD128, but soxr uses SSE only on what it takes for an x86. Elsewhere it warns and falls
# back to scalar code under the same engine name, so that warning is an error here.
target_compile_definitions(soxr PRIVATE SOXR_LIB i386)
target_compile_options(soxr PRIVATE -O3 -msimd128 -msse -mbulk-memory "-Werror=#warnings")
target_link_options(soxr PRIVATE -O3 --no-entry -sSTANDALONE_WASM -sINITIAL_MEMORY=33554432)
