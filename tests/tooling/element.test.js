// An output that plays through a media element, which refuses to play although the context runs.

import assert from 'node:assert/strict';
import { test } from 'node:test';

import { openOutput } from '../../dist/index.js';
import { advance, advanceUntil, page, RATE } from './hand-driven-page.js';
import { level } from './listening.js';

globalThis.window = new EventTarget();
globalThis.document = { hidden: false };
globalThis.AudioContext.prototype.createMediaStreamDestination = function () {
  const sink = this.createGain();
  return Object.assign(sink, { stream: sink });
};

class Element extends EventTarget {
  paused = true;
  isAllowed = false;

  async play() {
    if (!this.isAllowed) {
      throw new DOMException('a gesture is needed', 'NotAllowedError');
    }
    this.paused = false;
    setTimeout(() => this.dispatchEvent(new Event('play')));
    setTimeout(() => this.dispatchEvent(new Event('playing')), 100);
  }

  pause() {
    this.paused = true;
    setTimeout(() => this.dispatchEvent(new Event('pause')));
  }
}

test('no frame is played until the element plays, and its context is closed with the last output', async () => {
  const mediaElement = new Element();
  const [out, other] = await Promise.all([1, 2].map(() => openOutput({ mediaElement, channels: 1 })));
  const context = page.contexts.at(-1);
  const { heard } = mediaElement.srcObject;
  out.write(level(0.5, 0.2));
  await other.pause();
  await advance(0.3);
  assert.deepEqual(
    [context.state, out.state, heard.some(Boolean)],
    ['running', 'waiting-for-gesture', false],
  );

  mediaElement.isAllowed = true;
  globalThis.window.dispatchEvent(new Event('click'));
  await advance(0.09);
  assert.equal(heard.some(Boolean), false);
  await advanceUntil(out.drain());
  assert.equal(heard.filter((sample) => sample === 0.5).length, 0.2 * RATE);
  assert.deepEqual([other.state, context.destination.heard], ['paused', []]);

  await Promise.all([out.close(), other.close()]);
  await advance(2.1);
  assert.deepEqual([mediaElement.paused, context.state, page.errors], [true, 'closed', []]);
});

test('an element cannot be used with a context of your own', async () => {
  const context = new globalThis.AudioContext();
  await assert.rejects(
    openOutput({ mediaElement: true, context }),
    /mediaElement cannot be used with context/,
  );
  await assert.rejects(openOutput({ mediaElement: 'audio' }), /mediaElement must be true, false or/);
});
