export type Writer = import('./writer.js').Writer;
/**
 * Call this after each write to a live output.
 *
 * @param {Writer} writer
 * @param {boolean} isHalted Whether the output is paused or blocked.
 * @param {number} keep The seconds of the newest audio that stay, if any is dropped.
 */
export declare function boundBacklog(writer: Writer, isHalted: boolean, keep: number): void;
/**
 * Call this whenever the output can play. The writer goes on once the worklet has answered.
 *
 * @param {Writer} writer
 */
export declare function releaseBacklog(writer: Writer): void;
