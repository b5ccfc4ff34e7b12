// Gives the tests `window.program`, a plain face for program.c.

const FLAGS = ['int16', 'planar', 'onPthread', 'chatty', 'wildPointer'];
const STATES = ['idle', 'starting', 'waiting for a gesture', 'running', 'suspended', 'failed'];

const wasm = (window.Module = {});

const program = {
  open({ channels = 2, rate = 48000, frames = 2 ** 30, hz = 0, playing = true, ...options }) {
    const flags = FLAGS.reduce((bits, name, bit) => bits | (options[name] << bit), 0);
    return wasm._source_open(channels, rate, frames, hz, flags, playing);
  },
  close: (source) => wasm._source_close(source),
  setPlaying: (source, playing) => wasm._source_set_playing(source, playing),
  describe(source) {
    const facts = JSON.parse(wasm.UTF8ToString(wasm._source_describe(source)));
    return { ...facts, state: STATES[facts.state], error: wasm.UTF8ToString(wasm._source_error(source)) };
  },
  startChurn: (rounds) => wasm._churn_start(rounds),
  releaseChurn: () => wasm._churn_release(),
  churned: () => wasm._churn_count(),
  heapSize: () => wasm.wasmMemory.buffer.byteLength,
  growHeap: () => wasm._take_memory(program.heapSize() / 2),
  block(milliseconds) {
    for (const end = performance.now() + milliseconds; performance.now() < end;) {
      // The main thread does nothing else.
    }
  },
};

wasm.onRuntimeInitialized = () => {
  window.program = program;
  // Playwright's evaluate() counts as a gesture, so this page can also act and report by itself.
  if (location.hash === '#untouched') {
    const source = program.open({ frames: 48000 });
    setInterval(() => console.log(JSON.stringify(program.describe(source))), 100);
  }
};
