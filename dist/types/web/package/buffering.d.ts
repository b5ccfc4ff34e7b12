/**
 * @param {import('./index.js').OutputOptions} options Each has been checked by itself.
 * @returns {{ bufferDuration: number, prebuffer: number }} In seconds. A live delay is also the prebuffer.
 */
export declare function findBuffering({ liveDelay, maxLiveDelay, maxPrebufferWait, ...options }: import('./index.js').OutputOptions): {
    bufferDuration: number;
    prebuffer: number;
};
