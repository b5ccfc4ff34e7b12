// Gives the tests' functions a few ways to make sound.

/** Plays a sine at a quarter of full scale, in a context of its own. */
function beep(hz, { seconds = 60, pan, ...options } = {}) {
  const context = new AudioContext(options);
  const oscillator = new OscillatorNode(context, { frequency: hz });
  const volume = new GainNode(context, { gain: 0.25 });
  const output = pan === undefined ? volume : volume.connect(new StereoPannerNode(context, { pan }));
  oscillator.connect(volume);
  output.connect(context.destination);
  oscillator.start();
  oscillator.stop(context.currentTime + seconds);
  return { context, output, ended: new Promise((resolve) => (oscillator.onended = resolve)) };
}

/** Plays the counter of the other browser tests, from the moment that its context is made. */
function playCounter(frames, options) {
  const context = new AudioContext({ sampleRate: 48000, ...options });
  const buffer = context.createBuffer(2, frames, context.sampleRate);
  const left = new Float32Array(frames).map((_, frame) => (1 + (frame % 32749)) / 32768);
  buffer.copyToChannel(left, 0);
  buffer.copyToChannel(
    left.map((sample) => -sample),
    1,
  );
  const source = new AudioBufferSourceNode(context, { buffer });
  source.connect(context.destination);
  source.start();
  return new Promise((resolve) => (source.onended = () => resolve()));
}

/** Sends the microphone to the speakers. */
async function echo(constraints = true) {
  const stream = await navigator.mediaDevices.getUserMedia({ audio: constraints });
  const context = new AudioContext();
  window.kept = context.createMediaStreamSource(stream);
  window.kept.connect(context.destination);
  return stream;
}

const sleep = (ms) => new Promise((resolve) => setTimeout(resolve, ms));

const once = (target, type) =>
  new Promise((resolve) => target.addEventListener(type, () => resolve(), { once: true }));

function block(ms) {
  for (const end = Date.now() + ms; Date.now() < end;) {
    // The thread is kept busy.
  }
}

Object.assign(window, { beep, playCounter, echo, sleep, once, block });

// Playwright's evaluate() counts as a gesture, so this page can also act by itself.
if (location.hash.startsWith('#beep')) {
  window.sound = beep(Number(location.hash.slice(5)));
  document.querySelector('button').onclick = () => window.sound.context.resume();
}
