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
export declare const checkSampleRate: Check;
export declare const checkChannels: Check;
export declare const checkPlaybackRate: Check;
/** @type {Record<string, Check>} */
export declare const FORMAT_OPTIONS: Record<string, Check>;
/** @type {Record<string, Check>} */
export declare const OUTPUT_OPTIONS: Record<string, Check>;
/** @returns {Record<string, Check>} These two are functions so that a bundler can drop them. */
export declare const tapOptions: () => Record<string, Check>;
/** @returns {Record<string, Check>} */
export declare const inputOptions: () => Record<string, Check>;
/**
 * @param {unknown} options
 * @param {Record<string, Check>} checks
 */
export declare function checkOptions(options: unknown, checks: Record<string, Check>): void;
/**
 * @param {number} bufferDuration
 * @param {{ sampleRate: number, channels: number }} format
 * @returns {number} The frames that a buffer of that length holds.
 */
export declare function findCapacity(bufferDuration: number, { sampleRate, channels }: {
    sampleRate: number;
    channels: number;
}): number;
/**
 * @param {{ layout?: string | number, channels?: number }} options They have been checked.
 * @param {boolean} records
 * @returns {{ speakerMask: number, channels?: number }} The mask is 0 if there is no layout.
 */
export declare function findSpeakers({ layout, channels }: {
    layout?: string | number;
    channels?: number;
}, records: boolean): {
    speakerMask: number;
    channels?: number;
};
