// These run in the page, before its own scripts.

/** Adds options to every AudioContext, and keeps them all in `window.contexts`. */
export function watchContexts(extraOptions) {
  const { suspend } = AudioContext.prototype;
  window.contexts = [];
  window.AudioContext = class extends AudioContext {
    constructor(options) {
      super({ ...options, ...extraOptions });
      window.contexts.push(this);
      this.addEventListener('statechange', (event) => this.isFrozen && event.stopImmediatePropagation());
    }

    /** As in Safari after some interruptions: it says that it runs, and its clock stands still. */
    freeze() {
      this.isFrozen = true;
      Object.defineProperties(this, { state: { value: 'running' }, resume: { value: async () => {} } });
      return suspend.call(this);
    }

    /** As in a phone call. Returns a function that ends the call, which leaves it suspended. */
    async interrupt() {
      const refuse = () => Promise.reject(new DOMException('interrupted', 'InvalidStateError'));
      Object.defineProperties(this, {
        state: { value: 'interrupted', configurable: true },
        resume: { value: refuse, configurable: true },
      });
      await suspend.call(this);
      return () => delete this.state && delete this.resume;
    }
  };
}

/** Keeps all microphone tracks in `window.tracks`, and the nodes that are connected in `window.nodes`. */
export function watchGraph() {
  const { getUserMedia } = MediaDevices.prototype;
  const { connect, disconnect } = AudioNode.prototype;
  Object.assign(window, { tracks: [], nodes: new Set(), asking: 0 });
  MediaDevices.prototype.getUserMedia = async function (constraints) {
    window.asking++;
    const stream = await getUserMedia.call(this, constraints).finally(() => window.asking--);
    window.tracks.push(...stream.getTracks());
    return stream;
  };
  AudioNode.prototype.connect = function (...args) {
    window.nodes.add(this);
    return connect.apply(this, args);
  };
  AudioNode.prototype.disconnect = function () {
    window.nodes.delete(this);
    disconnect.call(this);
  };
}

/** Gives `window.hide()`, after which no timer or animation frame fires. That is the worst that a hidden tab does. */
export function allowHiding() {
  let isHidden = false;
  for (const name of ['setTimeout', 'setInterval', 'requestAnimationFrame']) {
    const schedule = window[name];
    window[name] = (callback, delay, ...args) =>
      schedule((...given) => isHidden || callback(...given), delay, ...args);
  }
  window.hide = () => {
    isHidden = true;
    Object.defineProperties(document, { hidden: { value: true }, visibilityState: { value: 'hidden' } });
    document.dispatchEvent(new Event('visibilitychange', { bubbles: true }));
  };
}
