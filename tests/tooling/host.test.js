// How the package shares a page: its contexts, its autoplay policy and its audio session.

import assert from 'node:assert/strict';
import { after, afterEach, beforeEach, test } from 'node:test';

import * as sluice from '../../dist/index.js';
import { advance, advanceUntil, page, RATE } from './hand-driven-page.js';

after(() => setImmediate(() => process.exit())); // Open ports would keep Node running.

const KEEPS_MICROPHONE = ['auto', 'play-and-record'];

/** Safari: sound needs a gesture that is under way, and most audio session types end the page's microphones. */
function makeSafari() {
  const tracks = [];
  let type = 'auto';
  const audioSession = {
    get type() {
      return type;
    },
    set type(value) {
      type = value;
      tracks.forEach((track) => KEEPS_MICROPHONE.includes(type) || track.stop());
    },
  };
  const mediaDevices = Object.assign(new EventTarget(), {
    enumerateDevices: async () => [],
    async getUserMedia() {
      if (!KEEPS_MICROPHONE.includes(type)) {
        throw new DOMException('the audio session cannot capture', 'InvalidStateError');
      }
      const track = Object.assign(new EventTarget(), { readyState: 'live', getSettings: () => ({}) });
      track.stop = () => (track.readyState = 'ended');
      tracks.push(track);
      return { getTracks: () => [track], getAudioTracks: () => [track] };
    },
  });
  const userActivation = { hasBeenActive: true, isActive: false };
  return { vendor: 'Apple Computer, Inc.', userActivation, audioSession, mediaDevices, tracks };
}

let streams;

/** Opens a stream that is closed when the test ends. */
const keep = async (opening) => streams[streams.push(await opening) - 1];

beforeEach(() => {
  streams = [];
  Object.defineProperty(globalThis, 'navigator', { value: makeSafari(), configurable: true });
  Object.assign(globalThis, { Audio: class {}, document: { hidden: false } });
  globalThis.window ??= new EventTarget();
  AudioContext.isBlocked = false;
});

afterEach(async () => {
  await advanceUntil(Promise.all(streams.map((stream) => stream.close())));
  await advance(2.2);
  await Promise.all(page.contexts.splice(0).map((context) => context.close()));
  assert.deepEqual(page.errors.splice(0), []);
});

const TONE = new Float32Array(RATE / 10).fill(0.25);

async function expectHeard(out, node = page.contexts.at(-1).destination) {
  node.heard.length = 0;
  out.write(TONE);
  await advanceUntil(out.drain(), 1);
  assert.equal(node.heard.filter((sample) => sample === 0.25).length, TONE.length);
}

test("with the defaults, the page's own microphone lives on, whichever is opened first", async () => {
  await navigator.mediaDevices.getUserMedia();
  await expectHeard(await keep(sluice.openOutput({ channels: 1 })));
  await keep(sluice.openTap());
  await navigator.mediaDevices.getUserMedia();
  assert.deepEqual(
    navigator.tracks.map((track) => track.readyState),
    ['live', 'live'],
  );
});

test('a microphone outranks the playback type of another context, or of another copy of the package', async () => {
  const copy = await import('../../dist/index.js?copy');
  const player = await keep(copy.openOutput({ channels: 1, sessionType: 'playback' }));
  const speakers = page.contexts.at(-1).destination;
  await expectHeard(player);
  assert.equal(navigator.audioSession.type, 'playback');
  const input = await keep(sluice.openInput({ context: new AudioContext() }));
  await expectHeard(player, speakers);
  assert.deepEqual(
    [navigator.audioSession.type, navigator.tracks[0].readyState],
    ['play-and-record', 'live'],
  );
  await advanceUntil(input.close());
  assert.equal(navigator.audioSession.type, 'playback');
});

test("the page's own type stays, but for the time that a microphone is open", async () => {
  navigator.audioSession.type = 'playback';
  await expectHeard(await keep(sluice.openOutput({ channels: 1, sessionType: 'ambient' })));
  assert.equal(navigator.audioSession.type, 'playback');
  const input = await keep(sluice.openInput());
  assert.equal(navigator.audioSession.type, 'play-and-record');
  await advanceUntil(input.close());
  assert.equal(navigator.audioSession.type, 'playback');
});

test('every output says that it needs a tap, though the page has had one before', async () => {
  AudioContext.isBlocked = true;
  const events = [];
  for (const name of ['first', 'second']) {
    const out = await keep(sluice.openOutput({ channels: 1 }));
    out.addEventListener('waitingforgesture', () => events.push(name));
    await advance(0.7);
    assert.equal(out.state, 'waiting-for-gesture');
  }
  assert.deepEqual(events, ['first', 'second']);
  AudioContext.isBlocked = false; // As when the page opens a microphone, which sends no event.
  await advance(0.7);
  await expectHeard(streams[1]);
});

test('a context that has started is not resumed again while its worklet loads, which would freeze WebKitGTK', async () => {
  navigator.userActivation.isActive = true;
  await Promise.all([sluice.openInput(), sluice.openOutput({ channels: 1 }), sluice.openTap()].map(keep));
  await expectHeard(streams.find((stream) => stream instanceof sluice.Output));
  assert.equal(page.contexts[0].resumeCount, 1);
});

test('a call is waited out, and then the page learns that it needs a tap', async () => {
  const out = await keep(sluice.openOutput({ channels: 1 }));
  await expectHeard(out);
  const context = page.contexts.at(-1);
  const { resumeCount } = context;
  context.enter('interrupted');
  await advance(2);
  assert.deepEqual([out.state, context.resumeCount], ['suspended', resumeCount]);
  AudioContext.isBlocked = true;
  context.enter('suspended');
  await advance(0.7);
  assert.equal(out.state, 'waiting-for-gesture');
  AudioContext.isBlocked = false;
  window.dispatchEvent(new Event('click'));
  await expectHeard(out);
});

test('a lent context that the page has suspended stays so until the page resumes it', async () => {
  const context = new AudioContext();
  const out = await keep(sluice.openOutput({ context, channels: 1 }));
  await expectHeard(out);
  await context.suspend();
  for (const [type, hidden] of [
    ['visibilitychange', true],
    ['visibilitychange', false],
    ['click', false],
  ]) {
    document.hidden = hidden;
    window.dispatchEvent(new Event(type));
    await advance(0.7);
    assert.deepEqual([context.state, out.state], ['suspended', 'suspended']);
  }
  await context.resume();
  await expectHeard(out);
});

test('a recording that fails gives up all that it has recorded before its error', async () => {
  const context = new AudioContext();
  const tap = await sluice.openTap({ context, channels: 1 });
  const out = await sluice.openOutput({ context, channels: 1 });
  await expectHeard(out);
  await context.close();
  const samples = [];
  const reading = tap.pipeTo(
    new WritableStream({ write: (chunk) => samples.push(...new Float32Array(chunk.buffer)) }),
  );
  await assert.rejects(reading, /closed from outside/);
  assert.equal(samples.filter((sample) => sample === 0.25).length, TONE.length);
  assert.equal(page.errors.splice(0).length, 1);
});

test('closing the output and then its context is no error', async () => {
  const context = new AudioContext();
  const out = await sluice.openOutput({ context, channels: 1 });
  await expectHeard(out);
  await out.close();
  await context.close();
  await advance(1);
  assert.deepEqual([out.error, page.errors], [null, []]);
});

test("outputs into many nodes of a context share one engine, and give their nodes' memory back", async () => {
  const context = new AudioContext();
  const { engineCount } = page;
  const sizes = [];
  for (let round = 0; round < 4; round++) {
    const nodes = Array.from({ length: 50 }, () => context.createGain());
    const outputs = await Promise.all(
      nodes.map((destination) => sluice.openOutput({ destination, channels: 1 })),
    );
    await expectHeard(outputs[7], nodes[7]);
    assert.ok(nodes[8].heard.length > 0 && !nodes[8].heard.some(Boolean));
    outputs.forEach((out) => out.close());
    await advance(0.6);
    sizes.push(page.engine.exports.memory.buffer.byteLength);
  }
  assert.deepEqual([page.engineCount - engineCount, context.nodes.size, sizes[3]], [1, 0, sizes[0]]);
});
