export type Page = import('@playwright/test').Page;
export type Frame = import('@playwright/test').Frame;
/**
 * @typedef {import('@playwright/test').Page} Page
 * @typedef {import('@playwright/test').Frame} Frame
 */
/**
 * This runs in the frame.
 *
 * @param {{ key: string, name: string, argument: unknown }} call
 */
export declare const runCommand: ({ key, name, argument }: {
    key: string;
    name: string;
    argument: unknown;
}) => any;
/**
 * @param {Frame} frame
 * @param {string} name One of those in page/commands.js.
 * @param {unknown} [argument]
 * @returns {Promise<any>}
 */
export declare const command: (frame: Frame, name: string, argument?: unknown) => Promise<any>;
/**
 * A frame that is left or removed meanwhile has nothing more to be told, so its error is dropped.
 *
 * @param {Page} page
 * @param {string} name
 * @param {unknown} [argument]
 * @returns {Promise<any[]>} Each frame's answer.
 */
export declare function commandAll(page: Page, name: string, argument?: unknown): Promise<any[]>;
/**
 * @param {string} text
 * @returns {Float32Array} It has memory of its own, since a small Buffer would hold on to a whole pool.
 */
export declare const decodeSamples: (text: string) => Float32Array;
