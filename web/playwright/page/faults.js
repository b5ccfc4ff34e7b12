// Does to the page what a slow script, a browser or a telephone call would.

import { openContexts } from './contexts.js';
import { interceptGetter, interceptMethod } from './intercept.js';
import { now } from './link.js';

const { resume: nativeResume, suspend: nativeSuspend } = AudioContext.prototype;

/** @type {Set<AudioContext>} Those that resume() will start again. */
const stopped = new Set();
let isInterrupted = false;

/** @param {number} seconds */
export function blockMainThread(seconds) {
  for (const end = now() + seconds; now() < end;) {
    // The thread is kept busy.
  }
}

/** @param {boolean} asInterruption */
export async function suspend(asInterruption) {
  const running = [...openContexts].filter(({ state }) => state === 'running');
  isInterrupted ||= asInterruption;
  running.forEach((context) => stopped.add(context));
  await Promise.allSettled(running.map((context) => nativeSuspend.call(context)));
  return running.length;
}

export async function resume() {
  const contexts = [...stopped];
  stopped.clear();
  isInterrupted = false;
  await Promise.allSettled(contexts.map((context) => nativeResume.call(context)));
}

/** No script can interrupt a context. So it is suspended, and made to answer as the Web Audio specification says. */
export function prepareInterruptions() {
  interceptGetter(BaseAudioContext.prototype, 'state', (context, state) =>
    isInterrupted && state === 'suspended' && stopped.has(context) ? 'interrupted' : state,
  );
  interceptMethod(AudioContext.prototype, 'resume', (context, _, callNative) => {
    if (!isInterrupted || context.state === 'closed') {
      return callNative();
    }
    if (!stopped.has(context)) {
      stopped.add(context);
      queueMicrotask(() => context.dispatchEvent(new Event('statechange')));
    }
    return Promise.reject(new DOMException('The audio is interrupted.', 'InvalidStateError'));
  });
  // A context that the page suspends stays suspended when the fault is over.
  interceptMethod(AudioContext.prototype, 'suspend', (context, _, callNative) => {
    if (stopped.delete(context) && isInterrupted) {
      queueMicrotask(() => context.dispatchEvent(new Event('statechange')));
    }
    return callNative();
  });
}
