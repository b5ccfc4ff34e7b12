export type Sink = {
    write: (chunk: import('./chunks.js').Chunk, owner: object) => Promise<void>;
    drain: (owner: object) => Promise<void>;
    /**
     * Drops what that owner wrote and has not been played.
     */
    discard: (owner: object) => void;
    /**
     * The stream takes no more chunks.
     */
    release: () => void;
};
/**
 * Has pipeTo() pass an abort signal straight on when its destination is one of these streams. By itself it passes the abort
 * on only after the pending write has found room, which can take as long as that chunk plays, and never once the source
 * has ended. The Streams standard gives a sink no other way to see the signal. Every other pipe is left as it is.
 */
export declare function watchPipes(): void;
/**
 * @param {Sink} sink
 * @returns {WritableStream<import('./chunks.js').Chunk>}
 */
export declare function makeWritable(sink: Sink): WritableStream<import('./chunks.js').Chunk>;
