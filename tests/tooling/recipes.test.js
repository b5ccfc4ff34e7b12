// The manual's playlist and React hook, by what comes out of the package.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { createElement, StrictMode, useEffect } from 'react';
import { createRoot } from 'react-dom/client';

import { playTracks } from '../../examples/playlist.js';
import { useOutput } from '../../examples/react.js';
import { advance, advanceUntil, page, RATE } from './hand-driven-page.js';
import { bufferOf, countNear, level, near, open, ownContext } from './listening.js';

const FADE = 240;

/** The rate and the level of each track. All last half a second. */
const TRACKS = { first: [44100, 0.1], second: [48000, 0.2], third: [22050, 0.3] };

/** Each load takes 0.3 s, which is longer than the buffer. */
async function load(url) {
  await new Promise((resolve) => setTimeout(resolve, 300));
  const [rate, value] = TRACKS[url];
  return bufferOf(rate, level(value, 0.5, rate));
}

test('the playlist hides slow loads, and reports each track as it starts', async (context) => {
  const { out, heard } = await open(context, { bufferDuration: 0.2 });
  const starts = [];
  const onStart = (url) => starts.push([url, out.position]);
  const { signal } = new AbortController();
  await advanceUntil(playTracks(out, Object.keys(TRACKS), { load, onStart, signal }));
  const isSound = (sample) => sample > 0.05;
  const sound = heard.slice(heard.findIndex(isSound), heard.findLastIndex(isSound));
  assert.ok(sound.every(isSound));
  Object.entries(TRACKS).forEach(([url, [, value]], index) => {
    near(countNear(sound, value), RATE / 2, 2 * FADE);
    assert.equal(starts[index][0], url);
    near(starts[index][1], index / 2, 0.03);
  });
});

test('the playlist skips to another track, and plays no more of the old list', async (context) => {
  const { out, heard } = await open(context);
  const starts = [];
  const play = (urls, { signal }) =>
    playTracks(out, urls, { load, onStart: (url) => starts.push(url), signal });
  const old = new AbortController();
  const playing = play(['first', 'second'], old);
  await advance(0.5);
  old.abort();
  await advanceUntil(Promise.all([playing, play(['third'], new AbortController())]));
  assert.deepEqual(starts, ['first', 'third']);
  near(countNear(heard, 0.1), 0.2 * RATE, 0.03 * RATE);
  assert.ok(countNear(heard, 0.2) < 10);
  near(countNear(heard, 0.3), RATE / 2, FADE);
});

/** Mounts a component that plays a second of 0.25. It renders nothing, so React needs very little of a DOM. */
function mountPlayer(options) {
  globalThis.window = Object.assign(new EventTarget(), { HTMLIFrameElement: class {} });
  const ownerDocument = { addEventListener() {}, activeElement: null, body: null };
  const root = createRoot({ nodeType: 1, tagName: 'DIV', addEventListener() {}, ownerDocument });
  const seen = { mounts: 0, status: null };
  function Player() {
    const { out } = (seen.status = useOutput(options));
    useEffect(() => void seen.mounts++, []);
    useEffect(() => void out?.write(level(0.25, 1)), [out]);
    return null;
  }
  root.render(createElement(StrictMode, null, createElement(Player)));
  return { root, seen };
}

test("the React hook plays once through StrictMode's two mounts, and leaves nothing open", async (context) => {
  const close = context.mock.method(Object.getPrototypeOf((await open(context)).out), 'close');
  const { root, seen } = mountPlayer({ channels: 1 });
  await advance(0.5);
  const { heard } = ownContext().destination;
  assert.deepEqual([seen.mounts, seen.status.state, heard.at(-1)], [2, 'playing', 0.25]);
  root.unmount();
  await advance(0.1);
  assert.equal(heard.at(-1), 0);
  assert.equal(new Set(close.mock.calls.map((call) => call.this)).size, 2);
  assert.deepEqual(page.errors, []);
});

test('the React hook reports an output that cannot open', async () => {
  const { root, seen } = mountPlayer({ sampleRate: 1 });
  await advance(0.1);
  assert.match(seen.status.error.message, /sampleRate/);
  root.unmount();
});
