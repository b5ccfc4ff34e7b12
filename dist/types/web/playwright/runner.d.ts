export declare const runner: typeof import("@playwright/test") | undefined;
/** @returns {import('@playwright/test').TestInfo | undefined} Nothing, outside a test. */
export declare function currentTest(): import('@playwright/test').TestInfo | undefined;
/**
 * @param {string} name
 * @returns {any} What stands in for one of the runner's exports. Any use of it is an error that says what to install.
 */
export declare function missingExport(name: string): any;
