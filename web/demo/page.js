// The demo's controls. The browser decodes a file, and player.c plays it.

import createPlayer from './player.js';

/** By sluice_device_state. */
const DEVICE_STATES = ['idle', 'starting', 'waiting for a click or a key', 'running', 'suspended', 'failed'];

/** @param {string} id */
const element = (id) => /** @type {HTMLInputElement} */ (document.getElementById(id));
const [playButton, seekBar, fileInput, clipButton] = ['play', 'seek', 'file', 'clip'].map(element);

/**
 * @param {string} id
 * @param {string} text
 */
function show(id, text) {
  if (element(id).textContent !== text) {
    element(id).textContent = text;
  }
}

const player = await createPlayer().catch((error) => {
  const hint = crossOriginIsolated ? '' : ' It needs the isolation headers that "npm start" sends.';
  show('problem', `The player did not load.${hint}`);
  throw error;
});

let loaded = { sampleRate: 48000, frameCount: 0 };
let playing = false;
let dragging = false;
let latestChoice = 0;

/** Reads a sluice_device_status. */
function readDevice() {
  const address = player._player_device();
  const [state, sampleRate, channelCount, latencyFrames] = new Int32Array(
    player.wasmMemory.buffer,
    address,
    4,
  );
  const error = player.UTF8ToString(address + 20);
  return { state: DEVICE_STATES[state], sampleRate, channelCount, latencyFrames, error };
}

/** @param {boolean} value */
function setPlaying(value) {
  playing = value;
  player._player_set_playing(Number(playing));
  show('play', playing ? 'Pause' : 'Play');
}

/** @param {number} seconds */
function seek(seconds) {
  if (!player._player_seek(Math.min(Math.round(seconds * loaded.sampleRate), loaded.frameCount))) {
    show('problem', `Cannot play: ${player.UTF8ToString(player._player_refusal())}.`);
  }
}

/** @param {AudioBuffer} audio */
function handToPlayer(audio) {
  const { numberOfChannels, sampleRate, length } = audio;
  const address = player._player_load(numberOfChannels, sampleRate, length);
  if (!address) {
    throw new Error(player.UTF8ToString(player._player_refusal()));
  }
  const samples = new Float32Array(player.wasmMemory.buffer, address, numberOfChannels * length);
  for (let channel = 0; channel < numberOfChannels; channel++) {
    samples.set(audio.getChannelData(channel), channel * length);
  }
  loaded = { sampleRate, frameCount: length };
  seekBar.max = String(audio.duration);
  seek(0);
}

/**
 * A file that cannot be played leaves the present one as it is.
 *
 * @param {string} name
 * @param {Promise<ArrayBuffer>} contents
 * @param {boolean} andPlay
 */
async function choose(name, contents, andPlay) {
  const choice = ++latestChoice;
  try {
    // The decoder always resamples to its context's rate. The device's rate makes that the only conversion.
    const decoder = new OfflineAudioContext(1, 1, readDevice().sampleRate || loaded.sampleRate);
    const audio = await decoder.decodeAudioData(await contents).catch(() => {
      throw new Error('this browser does not decode it as audio');
    });
    if (choice === latestChoice) {
      show('problem', '');
      handToPlayer(audio);
      setPlaying(andPlay);
      show('name', name);
      playButton.disabled = seekBar.disabled = false;
    }
  } catch (error) {
    if (choice === latestChoice) {
      show('problem', `Cannot play ${name}: ${/** @type {Error} */ (error).message}.`);
    }
  }
}

/** @param {FileList | null | undefined} files */
function chooseFile(files) {
  if (files?.length) {
    choose(files[0].name, files[0].arrayBuffer(), true);
  }
}

/** @param {boolean} andPlay */
function chooseClip(andPlay) {
  choose(
    'Built-in clip',
    fetch('clip.wav').then((response) => response.arrayBuffer()),
    andPlay,
  );
}

/** @param {number} seconds */
function clockTime(seconds) {
  return `${Math.floor(seconds / 60)}:${String(Math.floor(seconds % 60)).padStart(2, '0')}`;
}

function isAtEnd() {
  return player._player_position() === loaded.frameCount;
}

function draw() {
  if (playing && isAtEnd()) {
    setPlaying(false);
  }
  if (!dragging) {
    seekBar.valueAsNumber = player._player_position() / loaded.sampleRate;
  }
  show('time', `${clockTime(seekBar.valueAsNumber)} / ${clockTime(Number(seekBar.max))}`);

  const { state, sampleRate, channelCount, latencyFrames, error } = readDevice();
  const latency = Math.round((1000 * latencyFrames) / sampleRate);
  const details = {
    running: `: ${sampleRate} Hz, ${channelCount} channels, ${latency} ms`,
    failed: `: ${error}`,
  };
  show('device', `Output ${state}${state === 'running' || state === 'failed' ? details[state] : ''}`);
}

playButton.onclick = () => {
  if (!playing && isAtEnd()) {
    seek(0);
  }
  setPlaying(!playing);
};
seekBar.oninput = () => (dragging = true);
seekBar.onchange = () => {
  dragging = false;
  seek(seekBar.valueAsNumber);
};
// A drag that ends where it began fires no change.
seekBar.onpointerup = seekBar.onpointercancel = () => setTimeout(() => (dragging = false));
clipButton.onclick = () => chooseClip(true);
fileInput.onchange = () => {
  chooseFile(fileInput.files);
  fileInput.value = ''; // So that the same file can be chosen again.
};
document.ondragover = (event) => {
  event.preventDefault();
  document.body.classList.add('dragging');
};
document.ondragleave = () => document.body.classList.remove('dragging');
document.ondrop = (event) => {
  event.preventDefault();
  document.body.classList.remove('dragging');
  chooseFile(event.dataTransfer?.files);
};

fileInput.disabled = clipButton.disabled = false;
setInterval(draw, 50);
chooseClip(false);
