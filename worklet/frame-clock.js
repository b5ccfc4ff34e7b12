// Tells which frame of the context is being rendered. Chromium does not update `currentFrame` while the page holds the
// graph's lock, as it does to connect a node or to read the output timestamp. So that value can lag by whole bursts.
// It is never ahead, though, and counting blocks makes up for the updates that were missed.

export class FrameClock {
  /** @param {import('./package.js').Scope} scope */
  constructor(scope) {
    this.scope = scope;
    this.sampleRate = scope.sampleRate;
    this.frame = 0;
  }

  /** @returns {number} The first frame of the block that is being rendered, or between blocks, of the next. */
  read() {
    this.frame = Math.max(this.frame, this.scope.currentFrame);
    return this.frame;
  }

  /** @param {number} frameCount Call this at the end of each block. */
  advance(frameCount) {
    this.frame += frameCount;
  }
}
