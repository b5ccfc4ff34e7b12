// The Emscripten library that C programs link. cmake/emscripten-library.cmake replaces the two words in
// capitals with the host's modules and the processor's text, so a program has no other file to serve.

mergeInto(LibraryManager.library, {
  $sluiceState: {},

  $sluiceHost__deps: ['$sluiceState', '$dynCall'],
  /** @param {number} link */
  $sluiceHost: function (link) {
    if (!sluiceState.host) {
      // SLUICE_MODULES
      const program = {
        module: typeof wasmModule === 'undefined' ? undefined : wasmModule,
        memory: wasmMemory,
        call: dynCall,
        workletUrl: Module['sluiceWorkletUrl'],
      };
      sluiceState.host = connect(program, link, 'SLUICE_PROCESSOR', makeTransport);
    }
    return sluiceState.host;
  },

  sluice_js_prepare__deps: ['$sluiceHost'],
  sluice_js_prepare__sig: 'vi',
  /** @param {number} link */
  sluice_js_prepare: function (link) {
    sluiceHost(link).prepare();
  },

  sluice_js_follow_wishes__deps: ['$sluiceHost'],
  sluice_js_follow_wishes__sig: 'vi',
  /** @param {number} link */
  sluice_js_follow_wishes: function (link) {
    sluiceHost(link).followWishes();
  },
});
