// The kit's own AudioContext. It renders the microphone, and the tracks of elements where those cannot be read directly.
// Nothing is connected to its destination.

import { MICROPHONE_RATE } from '../protocol.js';
import { IS_FIREFOX } from './taps.js';

const NativeAudioContext = AudioContext;
const nativeResume = AudioContext.prototype.resume;

/** @type {AudioContext | undefined} */
let context;

/** Older releases of Firefox pass a stream only between contexts of one rate, so there it has the default rate. */
export const getOwnContext = () =>
  (context ??= new NativeAudioContext(IS_FIREFOX ? {} : { sampleRate: MICROPHONE_RATE }));

/** @returns {Promise<void>} Resolves when it runs, which the autoplay policy may put off. */
export const startOwnContext = () => nativeResume.call(getOwnContext());
