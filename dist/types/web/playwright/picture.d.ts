export declare const PICTURE_SIZE: {
    width: number;
    height: number;
};
export type Sound = import('./analysis/level.js').Sound;
export type Mark = import('./analysis/level.js').Span & {
    label: string;
};
export type Panel = {
    top: number;
    height: number;
};
/**
 * @param {{ sound: Sound, title: string, marks: Mark[] }} exhibit
 * @returns {string}
 */
export declare function drawPicture({ sound, title, marks }: {
    sound: Sound;
    title: string;
    marks: Mark[];
}): string;
