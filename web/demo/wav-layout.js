// Reads the speaker mask of a WAV file, which Mediabunny does not report.

const EXTENSIBLE = 0xfffe;
const WAV_SPEAKERS = 0x3ffff;
const ANY_SPEAKERS = 0x80000000;
const FRONT_LEFT = 0x1;

/**
 * @param {Blob} file
 * @param {number} offset
 * @returns {Promise<{ id: string, view: DataView }>} The start of the RIFF chunk there.
 */
async function readChunk(file, offset) {
  const bytes = await file.slice(offset, offset + 32).arrayBuffer();
  return { id: new TextDecoder().decode(bytes.slice(0, 4)), view: new DataView(bytes) };
}

/**
 * It follows the same rules as sluice-bake.
 *
 * @param {number} mask As the file has it.
 * @param {number} channels
 * @returns {number | undefined}
 */
function toLayout(mask, channels) {
  if (mask === 0 || mask === ANY_SPEAKERS) {
    return undefined;
  }
  let layout = 0;
  for (let channel = 0, left = mask & WAV_SPEAKERS; channel < channels; channel++, left &= left - 1) {
    if (left === 0) {
      throw new Error(`its speaker mask names a speaker for only ${channel} of its ${channels} channels`);
    }
    layout |= left & -left;
  }
  return layout === FRONT_LEFT ? undefined : layout; // Many programs mark mono with that bit.
}

/**
 * @param {Blob} file
 * @returns {Promise<number | undefined>} An output's `layout`, if this is a WAV file that names its speakers.
 */
export async function findWavLayout(file) {
  const isWav = ['RIFF', 'RF64'].includes((await readChunk(file, 0)).id);
  for (let offset = 12; isWav && offset + 32 <= file.size;) {
    const { id, view } = await readChunk(file, offset);
    const size = view.getUint32(4, true);
    if (id === 'fmt ') {
      const hasMask = view.getUint16(8, true) === EXTENSIBLE && size >= 24;
      return hasMask ? toLayout(view.getUint32(28, true), view.getUint16(10, true)) : undefined;
    }
    offset += 8 + size + (size % 2);
  }
  return undefined;
}
