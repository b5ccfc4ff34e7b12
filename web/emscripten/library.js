// The Emscripten library that C programs link. cmake/emscripten-library.cmake replaces the words that begin with
// SLUICE_ by the host's modules, the processor's text and the option's value, so a program has no other file to serve.
// It also turns the comments that begin with # into directives for Emscripten's preprocessor.

mergeInto(LibraryManager.library, {
  $sluiceState: {},

  // Old releases always have the stack functions, and not as library symbols.
  $sluiceCall__deps: ['$dynCall'].concat(
    ['$stackSave', '$stackRestore'].filter((name) => name in LibraryManager.library),
  ),
  /** @type {import('./links.js').Program['call']} */
  $sluiceCall: function (signature, pointer, args) {
    const stackPointer = stackSave();
    try {
      return dynCall(signature, pointer, args);
    } catch (error) {
      stackRestore(stackPointer); // A trap skips the epilogues that would have done this.
      throw error;
    }
  },

  $sluiceHost__deps: ['$sluiceState', '$sluiceCall'],
  $sluiceHost__docs: '/** @suppress {checkTypes, missingProperties, undefinedVars} */',
  /** @param {number} link */
  $sluiceHost: function (link) {
    if (!sluiceState.host) {
      // SLUICE_MODULES
      sluiceState.program = {
        memory: wasmMemory,
        call: sluiceCall,
        hasExited: false,
        workletUrl: Module['sluiceWorkletUrl'],
        // #if SLUICE_THREADS
        module: wasmModule,
        imports: typeof wasmImports === 'undefined' ? asmLibraryArg : wasmImports,
        // #endif
        // #if SLUICE_THREADS && STACK_OVERFLOW_CHECK >= 2
        exports: typeof wasmExports === 'undefined' ? Module['asm'] : wasmExports,
        setStackLimits: ___set_stack_limits,
        // #endif
      };
      sluiceState.host = connect(sluiceState.program, link, 'SLUICE_PROCESSOR', makeTransport);
    }
    return sluiceState.host;
  },

  // On the browser's main thread main() cannot wait for the sound, so an open stream puts off the exit, as a timer does.
  $sluiceKeepAlive__deps: [
    '$sluiceState',
    '$callUserCallback',
    '$runtimeKeepalivePush',
    '$runtimeKeepalivePop',
  ],
  /** @param {boolean} hasStreams */
  $sluiceKeepAlive: function (hasStreams) {
    // A callback may close the last stream in order to open another. And the pollers' threads end after a second, which
    // must come first: Emscripten 3.1.6 frees a thread's stack at an exit before the thread has stopped.
    const EXIT_DELAY_MS = 2000;
    const release = () => {
      sluiceState.keepsAlive = false;
      runtimeKeepalivePop();
    };
    clearTimeout(sluiceState.exitTimer);
    if (hasStreams && !sluiceState.keepsAlive) {
      sluiceState.keepsAlive = true;
      runtimeKeepalivePush();
    } else if (!hasStreams && sluiceState.keepsAlive) {
      if (typeof EXITSTATUS === 'undefined') {
        release();
      } else {
        // The program has asked to exit. callUserCallback() does so if nothing else keeps it alive.
        sluiceState.exitTimer = setTimeout(() => callUserCallback(release), EXIT_DELAY_MS);
      }
    }
  },

  sluice_js_prepare__deps: ['$sluiceHost'],
  sluice_js_prepare__sig: 'vi',
  /** @param {number} link */
  sluice_js_prepare: function (link) {
    sluiceHost(link).prepare();
  },

  sluice_js_apply_requests__deps: [
    '$sluiceHost',
    // #if EXIT_RUNTIME && !PROXY_TO_PTHREAD && !MINIMAL_RUNTIME
    '$sluiceKeepAlive',
    // #endif
  ],
  sluice_js_apply_requests__sig: 'vii',
  /** @type {(link: number, hasStreams: boolean) => void} */
  sluice_js_apply_requests: function (link, hasStreams) {
    sluiceHost(link).applyRequests();
    // #if EXIT_RUNTIME && !PROXY_TO_PTHREAD && !MINIMAL_RUNTIME
    if (!sluiceState.program.hasExited) {
      sluiceKeepAlive(hasStreams);
    }
    // #endif
  },

  sluice_js_shut_down__deps: ['$sluiceHost'],
  sluice_js_shut_down__sig: 'vii',
  /** @type {(link: number, hasStreams: boolean) => void} */
  sluice_js_shut_down: function (link, hasStreams) {
    sluiceHost(link).applyRequests();
    sluiceState.program.hasExited = true;
    clearTimeout(sluiceState.exitTimer);
    if (hasStreams) {
      console.warn(
        'Sluice has stopped, because the program exited with a stream open. ' +
          'To play on, keep main() from returning, or link without -sEXIT_RUNTIME.',
      );
    }
  },

  sluice_js_call_later__deps: ['$sluiceCall', '$safeSetTimeout'],
  sluice_js_call_later__sig: 'vid',
  /** @type {(pointer: number, delayMs: number) => void} */
  sluice_js_call_later: function (pointer, delayMs) {
    safeSetTimeout(() => sluiceCall('vi', pointer, [0]), delayMs);
  },
});
