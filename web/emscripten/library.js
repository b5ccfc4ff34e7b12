// The Emscripten library that C programs link. cmake/emscripten-library.cmake replaces the two words in
// capitals with the host's modules and the processor's text, so a program has no other file to serve.

mergeInto(LibraryManager.library, {
  $sluiceHost: {},

  sluice_js_want_sound__deps: ['$sluiceHost', '$dynCall'],
  sluice_js_want_sound__sig: 'vii',
  /**
   * @param {number} link
   * @param {number} wanted
   */
  sluice_js_want_sound: function (link, wanted) {
    if (!sluiceHost.wantSound) {
      // SLUICE_MODULES
      const program = { module: wasmModule, memory: wasmMemory, call: dynCall };
      sluiceHost.wantSound = connect(program, link, 'SLUICE_PROCESSOR');
    }
    sluiceHost.wantSound(wanted !== 0);
  },
});
