export type Peak = {
    hz: number;
    power: number;
};
/**
 * Fits a sine of a known frequency by least squares.
 *
 * @param {Float32Array} samples
 * @param {number} hz
 * @param {number} sampleRate
 * @returns {{ amplitude: number, residual: number, cleanDb: number }} The residual is all else, as a sine of the same
 *   power. `cleanDb` is how far below the tone that is, which is its SINAD.
 */
export declare function measureTone(samples: Float32Array, hz: number, sampleRate: number): {
    amplitude: number;
    residual: number;
    cleanDb: number;
};
/**
 * @param {import('./level.js').Sound} sound
 * @param {number} hz
 * @param {number} toleranceCents
 * @returns {{ spans: (import('./level.js').Span & { hz: number })[], strongest?: { hz: number, time: number } }} Where the
 *   tone is held, with the pitch that it has there, and the strongest tone of any pitch.
 */
export declare function findTone({ sampleRate, channels }: import('./level.js').Sound, hz: number, toleranceCents: number): {
    spans: (import('./level.js').Span & {
        hz: number;
    })[];
    strongest?: {
        hz: number;
        time: number;
    };
};
