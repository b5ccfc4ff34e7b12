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
 * Call this after a write that has dropped audio. Such writes never wait for room, so an endless loop of them would hang
 * the page. One that comes in real time is not delayed, even where timers are slow.
 *
 * @param {Writer} writer
 * @param {number} seconds The length of the write.
 */
export declare function letPageRun(writer: Writer, seconds: number): Promise<void>;
/**
 * Call this whenever the output can play. The writer goes on once the worklet has answered.
 *
 * @param {Writer} writer
 */
export declare function releaseBacklog(writer: Writer): void;
