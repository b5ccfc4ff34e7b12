// Writes WAV files of 32-bit floats, which keep every bit of a recording, and any sample past full scale.

const IEEE_FLOAT = 3;
const EXTENSIBLE = 0xfffe;

/** The rest of the GUID that names a format in an extensible file. */
const GUID_TAIL = '000000001000800000aa00389b71';

/** The usual speakers for each count of channels. */
const SPEAKER_MASKS = [0, 0x4, 0x3, 0x7, 0x33, 0x37, 0x3f, 0x70f, 0x63f];

/** @param {Float32Array[]} channels */
export function interleave(channels) {
  const frames = new Float32Array(channels.length * channels[0].length);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++) {
      frames[frame * channels.length + channel] = samples[frame];
    }
  });
  return frames;
}

/** @param {[value: number, bytes: number][]} fields Little-endian integers. */
const pack = (...fields) =>
  Buffer.concat(
    fields.map(([value, size]) => {
      const bytes = Buffer.alloc(size);
      bytes.writeUIntLE(value, 0, size);
      return bytes;
    }),
  );

/**
 * @param {string} id
 * @param {Buffer[]} parts
 * @returns {Buffer[]}
 */
const chunk = (id, ...parts) => [
  Buffer.from(id),
  pack([parts.reduce((size, part) => size + part.length, 0), 4]),
  ...parts,
];

/**
 * @param {import('./analysis/level.js').Sound} sound
 * @returns {Buffer}
 */
export function encodeFloatWav({ sampleRate, channels }) {
  const count = channels.length;
  const isExtensible = count > 2;
  const format = pack(
    [isExtensible ? EXTENSIBLE : IEEE_FLOAT, 2],
    [count, 2],
    [sampleRate, 4],
    [4 * count * sampleRate, 4],
    [4 * count, 2],
    [32, 2],
    [isExtensible ? 22 : 0, 2],
  );
  const extension = [
    pack([32, 2], [SPEAKER_MASKS[count] ?? 0, 4], [IEEE_FLOAT, 2]),
    Buffer.from(GUID_TAIL, 'hex'),
  ];
  return Buffer.concat(
    chunk(
      'RIFF',
      Buffer.from('WAVE'),
      ...chunk('fmt ', format, ...(isExtensible ? extension : [])),
      ...chunk('fact', pack([channels[0].length, 4])),
      ...chunk('data', Buffer.from(interleave(channels).buffer)),
    ),
  );
}
