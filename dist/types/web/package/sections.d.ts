export type Layout = import('./chunks.js').Layout;
export type SectionsState = {
    /**
     * As secondsAt() takes them.
     */
    starts: number[];
    /**
     * The format of the engine's last section, or '' if that is not known.
     */
    latest: string;
    hasChanged: boolean;
    /**
     * 1 while sections need a rate that can be trimmed, for a start time.
     */
    isScheduled: number;
};
export declare class Sections {
    state: SectionsState;
    onReady: () => void;
    /**
     * @type {import('../../worklet/shared/engine.js').Engine | null | undefined} A Worker compiles one when it first
     *   needs it. It is null if that has failed, and the worklet then designs the filters.
     */
    engine: import('../../worklet/shared/engine.js').Engine | null | undefined;
    /** @type {Promise<void> | undefined} */
    compiling: Promise<void> | undefined;
    /**
     * @param {Layout} layout What the stream was opened with.
     * @param {SectionsState | undefined} state That of the thread which has handed the output off.
     * @param {() => void} onReady Called once begin() no longer has to wait for the means to design a filter.
     */
    constructor(layout: Layout, state: SectionsState | undefined, onReady: () => void);
    get starts(): number[];
    /** @param {number} position */
    secondsAt(position: number): number;
    /** @param {Layout} layout */
    isLatest(layout: Layout): boolean;
    /**
     * @param {Layout} layout
     * @param {Record<string, number>} opened The stream's config, with the new section's capacity.
     * @param {number} position Where the section begins.
     * @param {number} heard The sections that end before this position are forgotten.
     * @returns {object | null} The command for the engine, or null if the section must wait.
     */
    begin(layout: Layout, opened: Record<string, number>, position: number, heard: number): object | null;
    /**
     * Call this when the frames from `position` on are dropped. The engine's format then depends on how far it had
     * played, so it will be told again.
     *
     * @param {number} position
     */
    cut(position: number): void;
}
