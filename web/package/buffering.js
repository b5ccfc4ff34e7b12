// Works out a stream's buffer, prebuffer and live delay from its options.

/**
 * @param {import('./index.js').OutputOptions} options Each has been checked by itself.
 * @returns {{ bufferDuration: number, prebuffer: number }} In seconds. A live delay is also the prebuffer.
 */
export function findBuffering({ liveDelay, maxLiveDelay, maxPrebufferWait, ...options }) {
  const prebuffer = liveDelay ?? options.prebuffer ?? 0.05;
  const longest = maxLiveDelay ?? prebuffer;
  const { bufferDuration = Math.max(2, 2 * longest) } = options;
  if (liveDelay ? maxPrebufferWait !== undefined : maxLiveDelay) {
    throw new TypeError(
      liveDelay ? 'maxPrebufferWait cannot be used with liveDelay' : 'maxLiveDelay needs liveDelay',
    );
  }
  if (longest < prebuffer) {
    throw new RangeError(`maxLiveDelay must be at least liveDelay, ${liveDelay}`);
  }
  if (longest > bufferDuration) {
    const name = maxLiveDelay ? 'maxLiveDelay' : liveDelay ? 'liveDelay' : 'prebuffer';
    throw new RangeError(`${name} must be at most bufferDuration, ${bufferDuration}`);
  }
  return { bufferDuration, prebuffer };
}
