/**
 * Makes a 16-bit WAV file.
 *
 * @param {number} sampleRate
 * @param {ArrayLike<number>[]} channels Samples in -1..1.
 * @param {number} [speakerMask] With it, the file is extensible.
 * @returns {Buffer}
 */
export function encodeWav(sampleRate, channels, speakerMask) {
  const frameSize = 2 * channels.length;
  const dataSize = frameSize * channels[0].length;
  const start = speakerMask === undefined ? 44 : 68;
  const file = Buffer.alloc(start + dataSize);
  file.write('RIFF', 0);
  file.writeUInt32LE(file.length - 8, 4);
  file.write('WAVEfmt ', 8);
  file.writeUInt32LE(start - 28, 16);
  file.writeUInt16LE(1, 20); // Integer PCM.
  file.writeUInt16LE(channels.length, 22);
  file.writeUInt32LE(sampleRate, 24);
  file.writeUInt32LE(sampleRate * frameSize, 28);
  file.writeUInt16LE(frameSize, 32);
  file.writeUInt16LE(16, 34);
  if (speakerMask !== undefined) {
    file.writeUInt16LE(0xfffe, 20);
    file.writeUInt16LE(22, 36);
    file.writeUInt16LE(16, 38);
    file.writeUInt32LE(speakerMask, 40);
    file.write('0100000000001000800000aa00389b71', 44, 'hex'); // The GUID of integer PCM.
  }
  file.write('data', start - 8);
  file.writeUInt32LE(dataSize, start - 4);
  channels.forEach((samples, channel) => {
    for (let frame = 0; frame < samples.length; frame++) {
      const value = Math.max(-32768, Math.min(32767, Math.round(samples[frame] * 32768)));
      file.writeInt16LE(value, start + frame * frameSize + 2 * channel);
    }
  });
  return file;
}
