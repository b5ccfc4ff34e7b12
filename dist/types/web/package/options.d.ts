export declare const QUALITIES: string[];
export type Check = (name: string, value: any) => void;
/**
 * @param {number} low
 * @param {number} high
 * @param {boolean} [isWhole]
 * @returns {Check}
 */
export declare const range: (low: number, high: number, isWhole?: boolean) => Check;
export declare const checkVolume: Check;
export declare const checkPlaybackRate: Check;
/** @type {Record<string, Check>} */
export declare const COMMON_OPTIONS: Record<string, Check>;
/** @type {Record<string, Check>} */
export declare const OUTPUT_OPTIONS: Record<string, Check>;
/** @type {Record<string, Check>} */
export declare const INPUT_OPTIONS: Record<string, Check>;
/**
 * @param {unknown} options
 * @param {Record<string, Check>} checks
 */
export declare function checkOptions(options: unknown, checks: Record<string, Check>): void;
