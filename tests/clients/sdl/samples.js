// Sounds in SDL's sample formats.

import { counterAt } from '../../browser/support/sound.js';

export const FORMATS = {
  u8: 0x0008,
  s8: 0x8008,
  u16le: 0x0010,
  u16be: 0x1010,
  s16le: 0x8010,
  s16be: 0x9010,
  s32le: 0x8020,
  s32be: 0x9020,
  f32le: 0x8120,
  f32be: 0x9120,
};

/** Returns the samples in one of SDL's formats, as base64. */
export function encode(samples, format = FORMATS.s16le) {
  const bits = format & 0xff;
  const [isFloat, isSigned] = [format & 0x100, format & 0x8000];
  const view = new DataView(new ArrayBuffer((samples.length * bits) / 8));
  const setter = `set${isFloat ? 'Float' : isSigned ? 'Int' : 'Uint'}${bits}`;
  samples.forEach((sample, index) => {
    const value = isFloat ? sample : (sample + Number(!isSigned)) * 2 ** (bits - 1);
    view[setter]((index * bits) / 8, value, !(format & 0x1000));
  });
  return Buffer.from(view.buffer).toString('base64');
}

/** The stereo counter of sound.js. */
export const counter = (frames) =>
  Float32Array.from({ length: 2 * frames }, (_, index) => (index % 2 ? -1 : 1) * counterAt(index >> 1));
