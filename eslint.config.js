import js from '@eslint/js';
import globals from 'globals';

const emscriptenScope = [
  'mergeInto',
  'LibraryManager',
  'wasmModule',
  'wasmMemory',
  'dynCall',
  'sluiceState',
  'sluiceHost',
  'connect',
  'makeTransport',
  'Module',
  'asmLibraryArg',
  'callUserCallback',
  'EXITSTATUS',
  'runtimeKeepalivePop',
  'runtimeKeepalivePush',
  'safeSetTimeout',
  '___set_stack_limits',
  'sluiceCall',
  'sluiceKeepAlive',
  'stackRestore',
  'stackSave',
  'wasmExports',
  'wasmImports',
];

/** What tests/browser/site/page.js gives the functions that run in it. */
const siteScope = ['sluice', 'openWarm', 'playMono', 'failureOf', 'counter', 'tone', 'sleep', 'block'];

/** The same for tests/kit/site/page.js. */
const kitSiteScope = ['beep', 'playCounter', 'echo', 'sleep', 'once', 'block'];

/** @param {string[]} names */
const readOnly = (names) => Object.fromEntries(names.map((name) => [name, 'readonly']));

export default [
  { ignores: ['build/', 'dist/'] },
  js.configs.recommended,
  {
    rules: {
      curly: 'error',
      eqeqeq: 'error',
      'no-shadow': 'error',
      'no-var': 'error',
      'prefer-const': 'error',
    },
  },
  {
    files: ['*.js', 'bench/**/*.js', 'scripts/**/*.js', 'tests/**/*.{js,mjs}'],
    languageOptions: { globals: globals.node },
  },
  {
    files: [
      'bench/browser/*.js',
      'examples/*.js',
      'web/**/*.js',
      'tests/clients/**/*.js',
      'tests/browser/**/*.js',
      'tests/kit/**/*.js',
      'tests/tooling/{host,levels,networks,output}.test.js',
    ],
    languageOptions: { globals: globals.browser },
  },
  {
    files: ['web/package/*.js'],
    languageOptions: { globals: readOnly(['ENGINE_BASE64', 'WORKLET_SOURCE']) },
  },
  { files: ['web/playwright/*.js'], languageOptions: { globals: globals.node } },
  {
    files: ['web/playwright/page/*.js'],
    languageOptions: { globals: readOnly(['MediaStreamTrackProcessor', 'TAP_WORKLET_SOURCE']) },
  },
  { files: ['tests/kit/*.spec.js'], languageOptions: { globals: readOnly(kitSiteScope) } },
  { files: ['tests/browser/*.spec.js'], languageOptions: { globals: readOnly(siteScope) } },
  {
    files: ['bench/browser/probes.js', 'worklet/**/*.js'],
    languageOptions: { globals: globals.audioWorklet },
  },
  {
    // These also run on a page that has no AudioWorklet, so they take the clock from their `scope`.
    files: ['worklet/{package,stream}.js'],
    rules: { 'no-restricted-globals': ['error', 'currentFrame', 'currentTime', 'sampleRate'] },
  },
  {
    // Emscripten 3.1.6 minifies these. It cannot print newer syntax, and it deletes destructuring declarations.
    files: ['web/host/*.js', 'worklet/shared/codes.js', 'web/emscripten/*.js'],
    languageOptions: { ecmaVersion: 2018 },
    rules: {
      'no-unused-vars': ['error', { caughtErrorsIgnorePattern: '^ignored$' }],
      'no-restricted-syntax': ['error', 'VariableDeclarator > :matches(ObjectPattern, ArrayPattern).id'],
    },
  },
  {
    files: ['web/emscripten/library.js'],
    languageOptions: { globals: readOnly(emscriptenScope) },
  },
];
