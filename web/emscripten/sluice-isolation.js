// Goes ahead of Emscripten's own code in a threaded program, which would otherwise fail with no word of the cure.

if (typeof window !== 'undefined' && typeof SharedArrayBuffer === 'undefined') {
  console.error(
    window.crossOriginIsolated
      ? 'Sluice needs shared memory, and this browser has no SharedArrayBuffer even on an isolated page. ' +
          'Build the program with -DSLUICE_THREADS=OFF.'
      : `Sluice needs shared memory, and this page has none. Serve it ${window.isSecureContext ? '' : 'over https or from localhost, '}` +
          'with the headers "Cross-Origin-Opener-Policy: same-origin" and "Cross-Origin-Embedder-Policy: require-corp", ' +
          'or build the program with -DSLUICE_THREADS=OFF.',
  );
}
