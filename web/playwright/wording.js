// Times and levels, as the matchers and the picture say them.

/** @param {number} seconds */
export const sayTime = (seconds) => `${seconds.toFixed(3)} s`;

/** @param {number} seconds */
export const sayLength = (seconds) =>
  seconds < 0.9995 ? `${Number((1000 * seconds).toFixed(seconds < 0.01 ? 1 : 0))} ms` : sayTime(seconds);

/** @param {import('./analysis/level.js').Span} span */
export const saySpan = ({ start, end }) => `from ${sayTime(start)} to ${sayTime(end)}`;

/** @param {number} db */
export const sayLevel = (db) => (db === -Infinity ? 'digital silence' : `${db.toFixed(1)} dBFS`);

/**
 * @param {number} channel
 * @param {number} count
 */
export const sayChannel = (channel, count) =>
  count === 2 ? ['left', 'right'][channel] : `channel ${channel}`;

/**
 * @param {string[]} items
 * @returns {string} The first few, and how many more there are.
 */
export const sayList = (items) =>
  [...items.slice(0, 4), ...(items.length > 4 ? [`and ${items.length - 4} more`] : [])].join(', ');
