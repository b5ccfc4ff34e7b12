// One piece of music in four tracks, each with a format of its own, so that a gap or a click at a join would be heard.

import { createMeter, openOutput } from 'sluice-audio';

import { find, messageOf, say } from './dom.js';

const TRACK_SECONDS = 2;
const NOTES_PER_SECOND = 4;

/** Each track plays one chord, in semitones above the drone. */
const TRACKS = [
  { title: 'Spring', sampleRate: 44100, channels: 2, chord: [12, 16, 19, 24] },
  { title: 'Stream', sampleRate: 48000, channels: 2, chord: [12, 17, 21, 24] },
  { title: 'Weir', sampleRate: 22050, channels: 1, chord: [14, 19, 23, 26] },
  { title: 'Estuary', sampleRate: 96000, channels: 2, chord: [16, 19, 24, 28] },
];
const DRONE_HZ = 220;

const items = TRACKS.map(({ title, sampleRate, channels }) =>
  Object.assign(document.createElement('li'), {
    textContent: `${title}: ${sampleRate / 1000} kHz ${channels === 1 ? 'mono' : 'stereo'}`,
  }),
);

/** @type {Promise<import('sluice-audio').Output> | undefined} */
let opening;

/** The track that is being heard. */
let current = 0;

/** Counts the jumps, so that the loop which was writing before one stops. */
let jumps = 0;

/**
 * @param {number} index The track.
 * @param {number} note
 * @returns {Float32Array} The interleaved frames of one plucked note, over a drone that runs through all the tracks.
 */
function compose(index, note) {
  const { sampleRate, channels, chord } = TRACKS[index];
  const [first, end] = [note, note + 1].map((edge) => Math.round((edge * sampleRate) / NOTES_PER_SECOND));
  const hertz = DRONE_HZ * 2 ** (chord[note % chord.length] / 12);
  return new Float32Array((end - first) * channels).map((_, sample) => {
    const frame = Math.floor(sample / channels);
    const phase = (2 * Math.PI * (first + frame)) / sampleRate;
    const progress = frame / (end - first);
    const pluck = Math.min(1, 40 * progress) * (1 - progress) ** 2;
    return 0.15 * Math.sin(DRONE_HZ * phase) + 0.2 * pluck * Math.sin(hertz * phase);
  });
}

/** @param {number} index */
function show(index) {
  current = index;
  items.forEach((item, each) => item.setAttribute('aria-current', String(each === index)));
  if (navigator.mediaSession) {
    navigator.mediaSession.metadata = new MediaMetadata({ title: TRACKS[index].title, artist: 'Sluice' });
  }
}

async function open() {
  const out = await openOutput({ mediaElement: true, bufferDuration: 1 });
  const meter = createMeter(out);
  const bar = find('playlist-level', HTMLMeterElement);
  requestAnimationFrame(function draw() {
    bar.value = Math.max(bar.min, 20 * Math.log10(meter.level.peak));
    requestAnimationFrame(draw);
  });
  out.addEventListener('statechange', () => {
    say('playlist-play', out.state === 'paused' ? 'Play all' : 'Pause all');
    if (navigator.mediaSession) {
      navigator.mediaSession.playbackState = out.state === 'paused' ? 'paused' : 'playing';
    }
  });
  navigator.mediaSession?.setActionHandler('play', () => out.resume());
  navigator.mediaSession?.setActionHandler('pause', () => out.pause());
  navigator.mediaSession?.setActionHandler('previoustrack', () => jump(-1));
  navigator.mediaSession?.setActionHandler('nexttrack', () => jump(1));
  return out;
}

/** @param {number} first Plays from this track on, round and round, until the next jump. */
async function playFrom(first) {
  const ownJump = ++jumps;
  show(first);
  const out = await (opening ??= open());
  await out.flush();
  await out.resume();
  for (let index = first; ownJump === jumps; index = (index + 1) % TRACKS.length) {
    const { sampleRate, channels } = TRACKS[index];
    out.setFormat({ sampleRate, channels });
    out.mark().then((wasHeard) => wasHeard && ownJump === jumps && show(index), report);
    for (let note = 0; note < TRACK_SECONDS * NOTES_PER_SECOND && ownJump === jumps; note++) {
      await out.write(compose(index, note));
    }
  }
}

/** @param {unknown} error */
function report(error) {
  opening = undefined;
  say('playlist-problem', `The playlist has stopped: ${messageOf(error)}.`);
}

/** @param {number} step */
function jump(step) {
  say('playlist-problem', '');
  playFrom((current + step + TRACKS.length) % TRACKS.length).catch(report);
}

export function setUpPlaylistPanel() {
  find('tracks', HTMLOListElement).append(...items);
  find('playlist-previous', HTMLButtonElement).addEventListener('click', () => jump(-1));
  find('playlist-next', HTMLButtonElement).addEventListener('click', () => jump(1));
  find('playlist-play', HTMLButtonElement).addEventListener('click', () =>
    opening
      ? opening.then((out) => (out.state === 'paused' ? out.resume() : out.pause())).catch(report)
      : jump(0),
  );
}
