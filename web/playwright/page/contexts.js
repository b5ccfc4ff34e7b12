// Hears every AudioContext. Whatever the page connects to a destination is also connected to a node that mixes as that
// destination does, and that node is tapped.

import { afterCall, afterConstruct, afterSet } from './intercept.js';
import { Source } from './source.js';
import { connect, disconnect, tapNode } from './taps.js';

/** @type {Set<AudioContext>} The page's contexts that are not closed. */
export const openContexts = new Set();

/** @type {WeakMap<AudioNode, ContextTap>} By destination. An OfflineAudioContext makes no sound, and has none. */
const taps = new WeakMap();

/** @param {AudioContext} context */
function mayStart(context) {
  const policy = /** @type {any} */ (navigator).getAutoplayPolicy?.(context);
  return policy ? policy === 'allowed' : Boolean(navigator.userActivation?.hasBeenActive);
}

class ContextTap {
  #failure = '';
  /** @type {(() => void) | undefined} */
  #stop;
  #context;
  #source;

  /** @param {AudioContext} context */
  constructor(context) {
    this.#context = context;
    this.mix = new GainNode(context, { channelCountMode: 'explicit' });
    this.#source = new Source({
      getName: () => `an AudioContext at ${context.sampleRate} Hz`,
      refresh: () => this.#refresh(),
    });
    context.addEventListener('statechange', () => this.#refresh());
    context.addEventListener('sinkchange', () => this.mirrorDestination());
    this.mirrorDestination();
    this.expectStart();
  }

  mirrorDestination() {
    const { channelCount, channelInterpretation } = this.#context.destination;
    this.mix.channelInterpretation = channelInterpretation;
    this.mix.gain.value = /** @type {any} */ (this.#context).sinkId?.type === 'none' ? 0 : 1;
    if (this.#stop && channelCount === this.mix.channelCount) {
      return;
    }
    this.#stop?.();
    this.mix.channelCount = channelCount || 2;
    this.#stop = tapNode(
      this.mix,
      (block) => this.#source.add(block),
      (reason) => {
        this.#failure = reason;
        this.#refresh();
      },
    );
  }

  /** A context can start while the main thread is blocked, before its state says so. The test must wait for that sound. */
  expectStart() {
    this.#refresh(this.#context.state === 'suspended' && mayStart(this.#context));
  }

  #refresh(isStarting = false) {
    if (this.#context.state !== 'running' && !isStarting) {
      this.#source.setState('idle');
    } else {
      this.#source.setState(this.#failure ? 'unhearable' : 'playing', this.#failure);
    }
  }
}

export function hearContexts() {
  afterConstruct('AudioContext', (context) => {
    openContexts.add(context);
    context.addEventListener('statechange', () => context.state === 'closed' && openContexts.delete(context));
  });
  afterCall(AudioNode.prototype, 'connect', (node, [target, output]) => {
    if (target === node.context.destination && openContexts.has(node.context)) {
      const tap = taps.get(target) ?? new ContextTap(node.context);
      taps.set(target, tap);
      connect(node, tap.mix, output);
    }
  });
  // The forms of disconnect() that name no node take the tap's connection away by themselves.
  afterCall(AudioNode.prototype, 'disconnect', (node, [target, ...ports]) => {
    const tap = taps.get(target);
    if (tap) {
      disconnect(node, tap.mix, ...ports);
    }
  });
  afterCall(AudioContext.prototype, 'resume', (context) => taps.get(context?.destination)?.expectStart());
  for (const name of ['channelCount', 'channelInterpretation']) {
    afterSet(AudioNode.prototype, name, (node) => taps.get(node)?.mirrorDestination());
  }
}
