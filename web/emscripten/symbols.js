// Finds the imports and exports that the audio thread needs and that C cannot take the address of. Optimised builds
// minify their names, so they are recognised by their values in the main thread's instance.

/** Each `invoke_*` function ends with a catch clause that calls `setThrew(1, 0)`, whatever the minifier has named that. */
const INVOKE_SOURCE = /\btry\s*\{.*\bcatch\s*\(.*\bthrow\b.*\(1,\s*0\)/s;

/**
 * @param {Record<string, unknown>} exports
 * @param {string} fullName It is kept in a build with assertions, where `value` is only a wrapper.
 * @param {unknown} value
 * @returns {string | undefined}
 */
export function findExportName(exports, fullName, value) {
  return Object.keys(exports).find((name) => name === fullName || exports[name] === value);
}

/**
 * @param {Record<string, unknown>} imports
 * @returns {string[]} Those through which a program that is built with -fexceptions, or uses setjmp(), calls itself.
 */
export function findInvokeImports(imports) {
  return Object.keys(imports).filter(
    (name) => name.startsWith('invoke_') || INVOKE_SOURCE.test(String(imports[name])),
  );
}
