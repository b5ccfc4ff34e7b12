// Bounds the backlog of a live output by dropping its oldest audio. The engine skips a backlog too, but only while it
// plays and only within its buffer, so the writer must deal with the rest.
//
// At the first drop the writer takes back what it has sent, and then holds everything until the output can play again.
// A worklet that is not running may not read its messages either, and they would pile up.

import { Field } from '../../worklet/shared/status.js';
import { countOf, dropFrames } from './writer.js';

/** @typedef {import('./writer.js').Writer} Writer */

/**
 * @param {Writer} writer
 * @param {number} seconds This much is dropped from the start of the pending writes, and the rest resolve.
 */
function dropPending(writer, seconds) {
  for (const entry of writer.pending) {
    const { frames, end } = entry;
    if (frames) {
      const count = Math.max(0, Math.min(countOf(frames), Math.round(seconds * frames.sampleRate)));
      const duration = count / frames.sampleRate;
      dropFrames(frames, count);
      seconds = countOf(frames) > 0 ? 0 : seconds - duration;
      writer.waiting -= duration;
      writer.base += duration;
      entry.resolve?.();
    }
    if (seconds > 0) {
      Object.assign(end ?? {}, { position: 0, isCut: true });
      writer.pending.delete(entry);
      entry.resolve?.();
    }
  }
}

/**
 * Call this after each write to a live output.
 *
 * @param {Writer} writer
 * @param {boolean} isHalted Whether the output is paused or blocked.
 * @param {number} keep The seconds of the newest audio that stay, if any is dropped.
 */
export function boundBacklog(writer, isHalted, keep) {
  const played = writer.sections.secondsAt(writer.played);
  const backlog = writer.given - played;
  if (!writer.isHolding && backlog > (isHalted ? keep : writer.bufferDuration)) {
    writer.isHolding = true;
    writer.takeBack(writer.played);
    rebase(writer, writer.base + played);
  }
  if (writer.isHolding) {
    dropPending(writer, backlog - keep);
  }
}

/** @type {WeakMap<Writer, { seconds: number, timer: Promise<unknown> }>} What each has dropped since a timer was set. */
const bursts = new WeakMap();

/**
 * Call this after a write that has dropped audio. Such writes never wait for room, so an endless loop of them would hang
 * the page. One that comes in real time is not delayed, even where timers are slow.
 *
 * @param {Writer} writer
 * @param {number} seconds The length of the write.
 */
export async function letPageRun(writer, seconds) {
  const burst = bursts.get(writer) ?? {
    seconds: 0,
    timer: new Promise((resolve) => setTimeout(() => resolve(bursts.delete(writer)))),
  };
  bursts.set(writer, burst);
  if (burst.seconds > writer.bufferDuration) {
    await burst.timer;
  }
  burst.seconds += seconds;
}

/**
 * Call this whenever the output can play. The writer goes on once the worklet has answered.
 *
 * @param {Writer} writer
 */
export function releaseBacklog(writer) {
  if (writer.isHolding && writer.worklet.status[Field.EPOCH] === writer.epoch) {
    writer.isHolding = false;
    rebase(writer, writer.base); // The position now passes over what was dropped.
  }
}

/**
 * @param {Writer} writer
 * @param {number} base
 */
function rebase(writer, base) {
  writer.rebase(base, true);
  writer.requeue(writer.pending); // Its drains and marks outlive the flush.
}
