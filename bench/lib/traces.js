// Seeded models of network links. Each gives the times at which a sender's packets arrive, in order, as over TCP.

/**
 * @typedef {object} Link
 * @property {number} packet The seconds of audio in a packet.
 * @property {(random: () => number) => (time: number) => number} lateness Makes a function that says how late a packet
 *   is, from the time at which it was sent. It is called for each packet in turn.
 */

/**
 * @param {number} seed
 * @returns {() => number} A linear congruential generator of numbers between 0 and 1.
 */
export function makeRandom(seed) {
  let state = Math.imul(seed, 0x9e3779b9);
  return () => {
    state = Math.imul(state, 1664525) + 1013904223;
    return ((state >>> 0) + 0.5) / 2 ** 32;
  };
}

/**
 * @param {() => number} random
 * @param {number} mean
 */
const exponential = (random, mean) => -mean * Math.log(random());

/**
 * @param {() => number} random
 * @param {number} meanGap
 * @param {number} longest
 * @returns {(time: number) => number} Stalls at random times, of random lengths from 50 ms up.
 */
function randomStalls(random, meanGap, longest) {
  let [start, end] = [0, 0];
  return (time) => {
    if (time >= end) {
      start = time + exponential(random, meanGap);
      end = start + 0.05 + random() * (longest - 0.05);
    }
    return (time >= start ? end - time : 0) + exponential(random, 0.005);
  };
}

/** @type {Record<string, Link>} */
export const LINKS = {
  Calm: { packet: 0.02, lateness: (random) => () => 0.01 * random() },
  'Long packets': { packet: 0.256, lateness: () => () => 0 },
  'Regular stalls': { packet: 0.02, lateness: () => (time) => (time % 2 > 1.8 ? 2 - (time % 2) : 0) },
  'Heavy jitter': { packet: 0.02, lateness: (random) => () => exponential(random, 0.04) },
  'Random stalls': { packet: 0.02, lateness: (random) => randomStalls(random, 3, 0.35) },
  'Rare stalls': { packet: 0.02, lateness: (random) => randomStalls(random, 30, 0.35) },
  'Bad spells': {
    packet: 0.02,
    lateness(random) {
      const stalls = randomStalls(random, 1, 0.35);
      return (time) => stalls(time) * (time % 150 < 30 ? 1 : 0.05);
    },
  },
};

/**
 * @param {Link} link
 * @param {number} seed
 * @param {number} seconds
 * @returns {number[]} When each packet arrives. A packet is sent once its last frame has been recorded.
 */
export function makeTrace({ packet, lateness }, seed, seconds) {
  const latenessAt = lateness(makeRandom(seed));
  let latest = 0;
  return Array.from({ length: Math.ceil(seconds / packet) }, (_, index) => {
    const sent = (index + 1) * packet;
    return (latest = Math.max(latest, sent + latenessAt(sent)));
  });
}
