/**
 * @param {import('./analysis/level.js').Sound} sound
 * @param {object} request
 * @param {string | undefined} request.name
 * @param {unknown} request.options
 * @param {boolean} request.isNot Such an assertion writes nothing.
 * @returns {Promise<import('./verdicts.js').Verdict & { reference?: import('./analysis/level.js').Sound }>}
 */
export declare function judgeSnapshot(sound: import('./analysis/level.js').Sound, { name, options, isNot }: {
    name: string | undefined;
    options: unknown;
    isNot: boolean;
}): Promise<import('./verdicts.js').Verdict & {
    reference?: import('./analysis/level.js').Sound;
}>;
