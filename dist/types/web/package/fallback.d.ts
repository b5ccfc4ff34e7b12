/**
 * @param {import('../../worklet/shared/engine.js').Engine} engine The page's own, which then plays too.
 * @returns {import('../host/graph.js').Fallback}
 */
export declare const createFallback: (engine: import('../../worklet/shared/engine.js').Engine) => import('../host/graph.js').Fallback;
