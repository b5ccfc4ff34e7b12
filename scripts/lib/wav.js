/**
 * Makes a 16-bit WAV file.
 *
 * @param {number} sampleRate
 * @param {ArrayLike<number>[]} channels Samples in -1..1.
 * @returns {Buffer}
 */
export function encodeWav(sampleRate, channels) {
  const frameSize = 2 * channels.length;
  const dataSize = frameSize * channels[0].length;
  const file = Buffer.alloc(44 + dataSize);
  file.write('RIFF', 0);
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(16, 16);
  file.writeUInt16LE(1, 20); // Integer PCM.
  file.writeUInt16LE(channels.length, 22);
  file.writeUInt32LE(sampleRate, 24);
  file.writeUInt32LE(sampleRate * frameSize, 28);
  file.writeUInt16LE(frameSize, 32);
  file.writeUInt16LE(16, 34);
  file.write('data', 36);
  file.writeUInt32LE(dataSize, 40);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++) {
      const value = Math.max(-32768, Math.min(32767, Math.round(samples[frame] * 32768)));
      file.writeInt16LE(value, 44 + frame * frameSize + 2 * channel);
    }
  });
  return file;
}
