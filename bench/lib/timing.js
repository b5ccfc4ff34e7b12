// Times contenders in short turns, one after another, so that whatever slows the machine slows them all.

const WARM_UP_MS = 150;
const TURN_MS = 5;
export const ROUNDS = 61;

/**
 * @typedef {object} Contender
 * @property {() => void} [prepare] Comes before each run, and is not timed.
 * @property {() => void} run
 * @property {number} units How much work one run is.
 */

/** @typedef {{ median: number, low: number, high: number }} Spread From the 10th to the 90th percentile. */

/**
 * @param {Contender} contender
 * @param {number} milliseconds
 * @returns {number} Nanoseconds for each unit of work.
 */
function runExclusively({ prepare, run, units }, milliseconds) {
  let [spent, runs] = [0, 0];
  for (; spent < milliseconds; runs++) {
    prepare?.();
    const start = performance.now();
    run();
    spent += performance.now() - start;
  }
  return (spent * 1e6) / (runs * units);
}

/**
 * @param {Contender[]} contenders
 * @param {number} [split] Makes the turns this many times as short and as many, so that fewer are interrupted.
 * @returns {number[][]} For each, its nanoseconds for a unit of work in every round.
 */
export function race(contenders, split = 1) {
  contenders.forEach((contender) => runExclusively(contender, WARM_UP_MS));
  const times = contenders.map(() => /** @type {number[]} */ ([]));
  for (let round = 0; round < ROUNDS * split; round++) {
    for (let owner = 0; owner < contenders.length; owner++) {
      const index = (round + owner) % contenders.length;
      times[index].push(runExclusively(contenders[index], TURN_MS / split));
    }
  }
  return times;
}

/**
 * @param {ArrayLike<number>} values
 * @param {number} share
 * @returns {number} The value that this share of them lie below.
 */
export const percentile = (values, share) =>
  Float64Array.from(values).sort()[Math.round(share * (values.length - 1))];

/** @param {ArrayLike<number>} values */
export const median = (values) => percentile(values, 0.5);

/** @type {(values: number[]) => Spread} */
export const spreadOf = (values) => ({
  median: median(values),
  low: percentile(values, 0.1),
  high: percentile(values, 0.9),
});

/**
 * @param {number[]} times
 * @param {number[]} others Of the same rounds.
 * @returns {Spread} How many times as long the first took.
 */
export const ratio = (times, others) => spreadOf(times.map((time, round) => time / others[round]));
