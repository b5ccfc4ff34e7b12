// Gives the tests `window.program`, a plain face for program.c, and `window.streams` for the rest.

const FLAGS = ['int16', 'planar', 'onPthread', 'chatty', 'wildPointer'];
const STATES = ['idle', 'starting', 'waiting for a gesture', 'running', 'suspended', 'failed'];

const wasm = (window.Module = {});

// Without threads, Emscripten 3.1.6 exports it before it exists.
const programMemory = () => wasm.wasmMemory ?? window.wasmMemory;

const program = {
  open({ channels = 2, rate = 48000, frames = 2 ** 30, hz = 0, playing = true, ringMs = 750, ...options }) {
    const flags = FLAGS.reduce((bits, name, bit) => bits | (options[name] << bit), 0);
    return wasm._source_open(channels, rate, frames, hz, flags, playing, ringMs);
  },
  close: (source) => wasm._source_close(source),
  free: (source) => wasm._source_free(source),
  setPlaying: (source, playing) => wasm._source_set_playing(source, playing),
  describe(source) {
    const facts = JSON.parse(wasm.UTF8ToString(wasm._source_describe(source)));
    return { ...facts, state: STATES[facts.state], error: wasm.UTF8ToString(wasm._source_error(source)) };
  },
  startChurn: (rounds) => wasm._churn_start(rounds),
  releaseChurn: () => wasm._churn_release(),
  churned: () => wasm._churn_count(),
  heapSize: () => programMemory().buffer.byteLength,
  heapInUse: () => wasm._memory_in_use(),
  stackFree: () => wasm._stack_free(),
  growHeap: () => wasm._take_memory(program.heapSize() / 2),
  block(milliseconds) {
    for (const end = performance.now() + milliseconds; performance.now() < end;) {
      // The main thread does nothing else.
    }
  },
};

const DRIVERS = ['page', 'callback', 'thread', 'tuned thread'];
const ACTIONS = [
  'nothing',
  'read clocks',
  'trap',
  'print',
  'sleep',
  'grow heap',
  'call JavaScript',
  'write a file',
];
const REQUESTS = ['start', 'pause', 'flush', 'stop', 'close'];
const MODES = { none: 10, 'power saving': 11, 'low latency': 12 };
const FORMATS = { s16: 1, f32: 2, s24: 3 };
const STREAM_STATES =
  ',,open,starting,started,pausing,paused,flushing,flushed,stopping,stopped,closing,closed,disconnected'.split(
    ',',
  );

const streams = {
  // With `frames` 0, a callback is silent for ever.
  open({
    input = false,
    mode = 'none',
    format = 'f32',
    rate = 0,
    channels = 2,
    capacity = 24000,
    deviceId = 0,
    preset = 0,
    by = 'callback',
    action = 'nothing',
    frames = 2 ** 30,
    hz = 0,
    usage = 0,
    survivesDeviceLoss = false,
  }) {
    const config = [Number(input), MODES[mode], FORMATS[format], rate, channels, capacity, deviceId, preset];
    const stream = wasm._stream_open(
      ...config,
      DRIVERS.indexOf(by),
      ACTIONS.indexOf(action),
      frames,
      hz,
      usage,
      survivesDeviceLoss,
    );
    if (!stream) {
      throw new Error(wasm.UTF8ToString(wasm._stream_error(0)));
    }
    return stream;
  },
  request: (stream, name) => wasm._stream_request(stream, REQUESTS.indexOf(name)),
  write: (stream, frames) => wasm._stream_write(stream, frames),
  read: (stream) => wasm._stream_read(stream),
  free: (stream) => wasm._stream_free(stream),
  stall: (stream, milliseconds) => wasm._stream_stall(stream, milliseconds),
  describe(stream) {
    const facts = JSON.parse(wasm.UTF8ToString(wasm._stream_describe(stream)));
    return {
      ...facts,
      state: STREAM_STATES[facts.state],
      error: wasm.UTF8ToString(wasm._stream_error(stream)),
    };
  },
  // As text, which leaves the page far faster than an array does.
  recording(stream) {
    const { frames, channels } = streams.describe(stream);
    return new Float32Array(programMemory().buffer, wasm._stream_recording(stream), frames * channels).join();
  },
  lockStdio: () => wasm._lock_stdio(),
  setSpeed: (stream, speed) => wasm._stream_set_speed(stream, speed),
  attachStreamer: (useDevice) => wasm._streamer_attach(useDevice),
  bake: () => wasm._streamer_bake(),
  streamed() {
    const frames = wasm._streamer_take();
    return new Float32Array(programMemory().buffer, wasm._streamer_taken(), 2 * frames).join();
  },
  devices() {
    const lines = wasm.UTF8ToString(wasm._list_devices()).trimEnd().split('\n');
    return lines
      .map((line) => line.split('\t'))
      .map(([id, input, name]) => ({ id: Number(id), input: input === '1', name }));
  },
};

wasm.onRuntimeInitialized = () => {
  window.streams = streams;
  window.program = program;
  // Playwright's evaluate() counts as a gesture, so this page can also act and report by itself.
  if (location.hash === '#untouched') {
    const source = program.open({ frames: 48000 });
    setInterval(() => console.log(JSON.stringify(program.describe(source))), 100);
  }
};
