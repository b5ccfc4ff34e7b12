// Speech over a simulated link, played by a live output.
//
// speech.ulaw holds the panel's sentences as 8 kHz mu-law, each padded to the same length. They were spoken by eSpeak NG:
//   espeak-ng -v en-us -s 165 -w s.wav SENTENCE && sox s.wav -e mu-law -t raw - gain -4 rate 8000 pad 0 1 trim 0 4.8

import { openOutput } from 'sluice-audio';

import { find, messageOf, say } from './dom.js';

const RATE = 8000;
const SENTENCE_BYTES = 4.8 * RATE;
const TICK_MS = 10;

/** The chart's height in seconds of delay, and its width in seconds of time. */
const CHART = { delay: 0.6, time: 20 };

/** @type {Record<string, { bytes: number, isUp: (seconds: number) => boolean }>} Packets wait while a link is down. */
const LINKS = {
  calm: { bytes: 160, isUp: () => true },
  long: { bytes: 2400, isUp: () => true },
  stalls: { bytes: 160, isUp: (seconds) => seconds % 2 < 1.75 },
  jitter: { bytes: 160, isUp: () => Math.random() < 0.15 },
};

const button = find('speak', HTMLButtonElement);
const [link, buffer] = ['link', 'jitter-buffer'].map((id) => find(id, HTMLSelectElement));
const sentences = [...find('sentences', HTMLOListElement).children];
const chart = find('delay-chart', HTMLCanvasElement);

/** @type {import('sluice-audio').Output | null} */
let out = null;

/**
 * @param {import('sluice-audio').Output} output
 * @param {number} from The seconds since the speech began, at the previous call.
 * @param {number} to The same, now.
 */
function showStats({ stats }, from, to) {
  say('speech-delay', `${Math.round(1000 * stats.delay)} ms`);
  say('speech-underruns', `${stats.underruns}`);
  const pen = /** @type {CanvasRenderingContext2D} */ (chart.getContext('2d'));
  const [left, right] = [from, to].map((seconds) => Math.round((seconds / CHART.time) * chart.width));
  /** @param {number} delay */
  const y = (delay) => (1 - delay / CHART.delay) * chart.height;
  pen.fillStyle = '#2a7f72';
  pen.fillRect(left, y(stats.buffered), right - left, chart.height);
  pen.fillStyle = '#e6f2f6';
  pen.fillRect(left, y(stats.delay), right - left, 3);
}

/**
 * Sends the speech in real time, with a mark after each sentence, until it is over or the output is closed.
 *
 * @param {import('sluice-audio').Output} output
 * @param {Uint8Array} speech
 */
async function send(output, speech) {
  const began = performance.now();
  for (let sent = 0, before = 0; sent < speech.length && output.state !== 'closed';) {
    const seconds = (performance.now() - began) / 1000;
    const { bytes, isUp } = LINKS[link.value];
    const due = isUp(seconds)
      ? Math.min(speech.length, (Math.floor((seconds * RATE) / bytes) + 1) * bytes)
      : 0;
    while (sent < due) {
      const index = Math.floor(sent / SENTENCE_BYTES);
      const end = Math.min(due, (index + 1) * SENTENCE_BYTES);
      output.write(speech.subarray(sent, end));
      sent = end;
      if (sent % SENTENCE_BYTES === 0) {
        output.mark().then((wasHeard) => wasHeard && showSentence(index + 1));
      }
    }
    showStats(output, before, seconds);
    before = seconds;
    await new Promise((resolve) => setTimeout(resolve, TICK_MS));
  }
}

/** @param {number} current */
function showSentence(current) {
  sentences.forEach((item, index) => item.setAttribute('aria-current', `${index === current}`));
}

async function speak() {
  button.disabled = buffer.disabled = true;
  try {
    const response = await fetch('speech.ulaw');
    if (!response.ok) {
      throw new Error(`speech.ulaw did not load (${response.status})`);
    }
    const speech = new Uint8Array(await response.arrayBuffer());
    const maxLiveDelay = Number(buffer.value);
    out = await openOutput({ sampleRate: RATE, channels: 1, format: 'mulaw', liveDelay: 0.1, maxLiveDelay });
    chart.getContext('2d')?.clearRect(0, 0, chart.width, chart.height);
    showSentence(0);
    say('speech-note', 'Speaking…');
    say('speak', 'Interrupt');
    button.disabled = false;
    button.focus();
    await send(out, speech);
    if (out.state !== 'closed') {
      await out.drain();
    }
    const current = sentences.findIndex((item) => item.getAttribute('aria-current') === 'true');
    const where = `after ${out.position.toFixed(1)} s, in sentence ${current + 1}`;
    say('speech-note', out.state === 'closed' ? `Interrupted ${where}.` : 'All of it was heard.');
  } catch (error) {
    say('speech-note', `The speech failed: ${messageOf(error)}.`);
  }
  await out?.close();
  out = null;
  button.disabled = buffer.disabled = false;
  say('speak', 'Speak');
}

export function setUpSpeechPanel() {
  button.addEventListener('click', () => (out ? out.close() : speak()));
}
