// The player's controls, and the gauges that follow it.

import { find, messageOf, say } from './dom.js';
import { BUFFER_SECONDS, Media } from './media.js';
import { makeSpectrum } from './spectrum.js';

const MAX_CHANNELS = 32;

const play = find('play', HTMLButtonElement);
const [seek, speed, volume, chooser] = ['seek', 'speed', 'volume', 'file'].map((id) =>
  find(id, HTMLInputElement),
);
const picture = find('picture', HTMLCanvasElement);

const context = new AudioContext();
// Sluice mixes to the channel count of the node that it plays into, and a node has two unless it is told otherwise.
const channelCount = Math.min(context.destination.maxChannelCount, MAX_CHANNELS);
if (channelCount > context.destination.channelCount) {
  context.destination.channelCount = channelCount;
}
const analyser = new AnalyserNode(context, {
  channelCount: context.destination.channelCount,
  fftSize: 4096,
  smoothingTimeConstant: 0.7,
  maxDecibels: -25,
});
analyser.connect(context.destination);

/** @type {Media | null} */
let media = null;
let loadCount = 0;
let isPlaying = false;
let isDragging = false;

/** @param {number} seconds */
function formatTime(seconds) {
  const text = new Date(1000 * seconds).toISOString().slice(11, 19);
  return text.replace(/^(00:0|00:|0)/, '');
}

/** @param {boolean} plays */
function setPlaying(plays) {
  isPlaying = plays;
  play.textContent = plays ? 'Pause' : 'Play';
  (plays ? media?.output.resume() : media?.output.pause())?.catch((error) =>
    say('problem', messageOf(error)),
  );
}

/** @param {CanvasImageSource} frame */
function showPicture(frame) {
  const { width, height } = /** @type {HTMLCanvasElement} */ (frame);
  Object.assign(picture, { width, height, hidden: false });
  picture.getContext('2d')?.drawImage(frame, 0, 0);
}

/** @param {number} seconds */
async function goTo(seconds) {
  const own = media;
  try {
    if (await own?.playFrom(seconds)) {
      setPlaying(false);
      goTo(0);
    }
  } catch (error) {
    if (own === media) {
      say('problem', `The file breaks off here: ${messageOf(error)}`);
    }
  }
}

function applySettings() {
  say('speed-value', `${Number(speed.value).toFixed(2)}×`);
  say('volume-value', `${Math.round(100 * Number(volume.value))}%`);
  if (media) {
    media.output.playbackRate = Number(speed.value);
    media.output.volume = Number(volume.value);
  }
}

/**
 * A file that cannot be played leaves the present one playing.
 *
 * @param {Blob} file
 * @param {string} name
 * @param {boolean} plays
 */
async function load(file, name, plays) {
  const own = ++loadCount;
  try {
    const opened = await Media.open(file, {
      destination: analyser,
      showPicture,
      showError: (message) => say('problem', message),
    });
    if (own !== loadCount) {
      opened.close();
      return;
    }
    media?.close();
    media = opened;
  } catch (error) {
    say('problem', `${name} cannot be played: ${messageOf(error)}.`);
    return;
  }
  say('name', name);
  find('name', HTMLElement).title = name;
  say('problem', '');
  picture.hidden = true;
  play.disabled = seek.disabled = false;
  applySettings();
  goTo(0);
  setPlaying(plays);
}

/** @param {boolean} plays */
async function loadClip(plays) {
  const file = await (await fetch('clip.wav')).blob();
  if (plays || loadCount === 0) {
    await load(file, 'Built-in clip', plays);
  }
}

function showProgress() {
  if (!media) {
    return;
  }
  const { output, duration } = media;
  const { buffered, underruns } = output.stats;
  const position = isDragging ? Number(seek.value) : output.position;
  seek.max = `${duration}`;
  seek.value = `${position}`;
  seek.setAttribute('aria-valuetext', formatTime(position));
  say('time', `${formatTime(position)} / ${duration ? formatTime(duration) : '…'}`);
  find('fill', HTMLMeterElement).value = buffered / BUFFER_SECONDS;
  say('buffered', `${buffered.toFixed(1)} s`);
  say('underruns', `${underruns}`);
  say('state', output.state.replaceAll('-', ' '));
  say('transport', output.transport.replace('-', ' '));
}

export function setUpPlayerPanel() {
  play.addEventListener('click', () => setPlaying(!isPlaying));
  seek.addEventListener('input', () => (isDragging = true));
  seek.addEventListener('change', () => {
    isDragging = false;
    goTo(Number(seek.value));
  });
  [speed, volume].forEach((input) => input.addEventListener('input', applySettings));
  find('clip', HTMLButtonElement).addEventListener('click', () => loadClip(true));

  /** @param {FileList | null | undefined} files */
  const loadFirst = (files) => files?.[0] && load(files[0], files[0].name, true);
  chooser.addEventListener('change', () => {
    loadFirst(chooser.files);
    chooser.value = '';
  });
  addEventListener('dragover', (event) => event.preventDefault());
  addEventListener('drop', (event) => {
    event.preventDefault();
    loadFirst(event.dataTransfer?.files);
  });

  const drawSpectrum = makeSpectrum(find('spectrum', HTMLCanvasElement), analyser);
  setInterval(() => {
    showProgress();
    if (isPlaying && picture.hidden) {
      drawSpectrum();
    }
  }, 40);
  drawSpectrum();
  loadClip(false);
}
