/** @param {number} seconds */
export declare const sayTime: (seconds: number) => string;
/** @param {number} seconds */
export declare const sayLength: (seconds: number) => string;
/** @param {import('./analysis/level.js').Span} span */
export declare const saySpan: ({ start, end }: import('./analysis/level.js').Span) => string;
/** @param {number} db */
export declare const sayLevel: (db: number) => string;
/**
 * @param {number} channel
 * @param {number} count
 */
export declare const sayChannel: (channel: number, count: number) => string;
/**
 * @param {string[]} items
 * @returns {string} The first few, and how many more there are.
 */
export declare const sayList: (items: string[]) => string;
