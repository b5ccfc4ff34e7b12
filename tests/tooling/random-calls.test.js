// Makes seeded random calls to an output, and checks what must hold whatever their order.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { attachOutput, openOutput } from '../../dist/index.js';
import { advance, advanceUntil, page, RATE } from './hand-driven-page.js';
import { bufferOf, ownContext, stepOf, withEachTransport } from './listening.js';

const FIRST_SEED = Number(process.env.SLUICE_SEED ?? 1);
const SEED_COUNT = 30;
const CALLS = 40;
const RAMP = 0.005;
const LEVEL_STEP = 1 / 256;

/** Each piece holds a level of its own between two ramps. So it can be found in the sound, and has no click. */
function pieceOf(number, seconds, rate) {
  const length = Math.round((seconds + 2 * RAMP) * rate);
  const gainAt = (frame) => Math.min(1, Math.min(frame, length - 1 - frame) / (RAMP * rate));
  return Float32Array.from({ length }, (_, frame) => (32 + number) * LEVEL_STEP * gainAt(frame));
}

/** The seconds for which that piece's level has been held. */
function findHeld(recordings, number) {
  const isHeld = (sample) => Math.abs(sample - (32 + number) * LEVEL_STEP) < LEVEL_STEP / 4;
  return recordings.reduce((count, heard) => count + heard.filter(isHeld).length, 0) / RATE;
}

/** A plain output keeps its volume and speed, so its pieces can be measured. */
async function play(seed, mode) {
  let state = Math.imul(seed, 0x9e3779b1);
  const random = () => ((state = (Math.imul(state, 1664525) + 1013904223) | 0) >>> 8) / 2 ** 24;
  const pick = (...choices) => choices[Math.floor(random() * choices.length)];
  const options = { channels: 1, sampleRate: RATE, format: 'f32', bufferDuration: pick(0.25, 1) };
  const first = await openOutput(mode === 'live' ? { ...options, liveDelay: 0.06 } : options);
  const firstContext = page.contexts.indexOf(ownContext());
  const recordings = () => page.contexts.slice(firstContext).map(({ destination }) => destination.heard);
  const log = [];
  const faults = [];
  const promises = [];
  const pieces = [];
  let out = first;
  let rate = RATE;
  let pipe = null;
  let position = 0;
  let unmarked = [];
  /** How much of a piece may be missing, or heard twice, because of the fades and lost devices so far. */
  let slack = 0.003;
  first.addEventListener('error', ({ message }) => faults.push(message));
  ownContext().destination.heard.length = 0;

  const expect = (promise) => promises.push(promise.catch((error) => faults.push(`${error}`)));
  const checkWhole = ({ number, seconds }, when) => {
    const held = findHeld(recordings(), number);
    if (mode === 'plain' && Math.abs(held - seconds) > slack) {
      faults.push(`${when}, piece ${number} of ${seconds} s had been heard for ${held} s`);
    }
  };
  const wait = async (seconds) => {
    for (let left = seconds; left > 0; left -= 0.008) {
      await advance(0.008);
      if (!Number.isFinite(out.position) || out.position < position - 1e-9) {
        faults.push(`the position went from ${position} to ${out.position} after call ${log.length}`);
      }
      position = out.position;
    }
  };
  const makePiece = (pieceRate, owner) => {
    const piece = { number: pieces.length, seconds: pick(0.01, 0.04, 0.15), owner };
    pieces.push(piece);
    unmarked.push(piece);
    log.push(`${log.pop()}(${piece.number}, ${piece.seconds} s, ${pieceRate} Hz)`);
    return pieceOf(piece.number, piece.seconds, pieceRate);
  };
  const pickRate = () => pick(8000, 22050, 44100, RATE, 96000);
  const calls = {
    array: () => expect(out.write(makePiece(rate))),
    blob: () => expect(out.write(new Blob([makePiece(rate)]))),
    bytes() {
      const bytes = new Uint8Array(makePiece(rate).buffer);
      expect(out.write(bytes.subarray(0, 101)));
      expect(out.write(bytes.slice(101).buffer));
    },
    buffer() {
      const bufferRate = pickRate();
      expect(out.write(bufferOf(bufferRate, ...Array(pick(1, 2)).fill(makePiece(bufferRate)))));
    },
    async stamped() {
      if (mode !== 'plain') {
        const timestamp = out.position + out.stats.buffered + pick(-0.02, 0.001, 0.05);
        position = -Infinity; // A first timestamp sets it.
        expect(out.write(makePiece(rate), { timestamp }));
      }
    },
    async pipe() {
      pipe ??= out.writable.getWriter();
      pipe.write(bufferOf(RATE, makePiece(RATE, pipe))).catch(() => {});
      unmarked.pop(); // A stream passes its chunks on in its own time.
    },
    async abort() {
      pieces.forEach((piece) => (piece.isCut ||= piece.owner === pipe));
      expect(pipe?.abort() ?? Promise.resolve());
      pipe = null;
      slack += 0.006;
      await wait(0.008);
    },
    setFormat: () => out.setFormat({ sampleRate: (rate = pickRate()) }),
    mark() {
      const before = unmarked.splice(0);
      expect(
        out.mark().then((isHeard) => isHeard && before.forEach((piece) => checkWhole(piece, 'at a mark'))),
      );
    },
    drain: () => expect(out.drain()),
    async flush() {
      await calls.abort();
      pieces.forEach((piece) => (piece.isCut = true));
      unmarked = [];
      position = -Infinity;
      expect(out.flush(pick({}, { position: 5 })));
    },
    async pause() {
      slack += 0.011;
      expect(out.pause());
      await wait(pick(0, 0.008, 0.05));
      expect(out.resume());
    },
    fade: () => mode !== 'plain' && expect(out.fade(pick(0, 0.5, 2), pick(0, 0.02, 0.3))),
    speed: () => mode !== 'plain' && (out.playbackRate = pick(0.5, 1, 1.5, 4)),
    async handOff() {
      if (out === first && random() < 0.4) {
        await calls.abort();
        out = await attachOutput(await advanceUntil(first.handOff()));
        out.addEventListener('error', ({ message }) => faults.push(message));
        position = -Infinity; // This thread has yet to learn it.
      }
    },
    async lose() {
      if (random() < 0.2) {
        slack += 0.06;
        await ownContext()?.close();
      }
    },
  };

  try {
    await wait(0.05);
    for (let count = 0; count < CALLS; count++) {
      const name = pick(...Object.keys(calls), 'mark');
      log.push(name);
      await calls[name]();
      await wait(pick(0, 0, 0.008, 0.04));
    }
    expect(pipe?.close() ?? Promise.resolve());
    expect(out.drain());
    await advanceUntil(Promise.all(promises)).catch((error) => faults.push(error.message));
    pieces.forEach((piece) => piece.isCut || checkWhole(piece, 'at the end'));
    for (const heard of recordings()) {
      if (!(stepOf(heard) < (mode === 'plain' ? 0.01 : 0.05))) {
        faults.push(`a click of ${stepOf(heard)}`);
      }
    }
  } finally {
    await first.close();
    await advance(0.05);
  }
  assert.deepEqual(faults, [], `${faults.join('; ')}. Calls: ${log.join(' ')}`);
}

withEachTransport(() => {
  for (let seed = FIRST_SEED; seed < FIRST_SEED + SEED_COUNT; seed++) {
    const mode = ['live', 'plain', 'varied'][seed % 3];
    test(`random calls to a ${mode} output, seed ${seed}`, () => play(seed, mode));
  }
});
