// Each contender as a function that takes chunks of mono. All have their own defaults, unless a comment says not.

import AudioFeeder from 'audio-feeder';
import PCMPlayer from 'pcm-player';
import { WavStreamPlayer } from 'wavtools';

import { openOutput } from 'sluice-audio';

const RATE = 24000;

/**
 * @param {string} name
 * @returns {Promise<any>} One of the C programs.
 */
export const loadProgram = async (name) =>
  (await import(new URL(`${name}.js`, location.href).href)).default();

/** @type {Record<string, () => Promise<{ rate: number, write(chunk: Int16Array<ArrayBuffer>): void }>>} */
export const PLAYERS = {
  async Sluice() {
    const out = await openOutput({ sampleRate: RATE, channels: 1, format: 's16' });
    return { rate: RATE, write: (chunk) => out.write(chunk) };
  },

  async 'audio-feeder'() {
    const feeder = new AudioFeeder();
    feeder.init(1, RATE);
    feeder.start();
    return {
      rate: RATE,
      write: (chunk) => feeder.bufferData([Float32Array.from(chunk, (sample) => sample / 32768)]),
    };
  },

  async 'pcm-player'() {
    // By default it would gather for a second, and play at a tenth of the volume.
    const player = new PCMPlayer({
      inputCodec: 'Int16',
      channels: 1,
      sampleRate: RATE,
      flushTime: 20,
      fftSize: 2048,
    });
    player.volume(1);
    return { rate: RATE, write: (chunk) => player.feed(chunk.buffer) };
  },

  async wavtools() {
    const player = new WavStreamPlayer({ sampleRate: RATE });
    await player.connect();
    return { rate: RATE, write: (chunk) => player.add16BitPCM(chunk) };
  },

  async "Emscripten's SDL"() {
    const program = await loadProgram('sdl');
    // It takes only a few rates, and would play 24 kHz a third too high. So it gets the rate that it asks for.
    return { rate: program._start(RATE), write: (chunk) => chunk.forEach((sample) => program._put(sample)) };
  },
};
