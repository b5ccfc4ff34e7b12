// Reads the `device_requests` struct of src/device/webaudio.c.

const HEAD_WORDS = 5;
const INPUT_WORDS = 6;

/**
 * @param {WebAssembly.Memory} memory
 * @param {number} address
 * @param {number} inputCount
 * @returns {import('../host/host.js').DeviceRequests}
 */
export function readRequests(memory, address, inputCount) {
  const words = new Uint32Array(memory.buffer, address, HEAD_WORDS + inputCount * INPUT_WORDS);
  const inputs = Array.from({ length: inputCount }, (_, port) => {
    const input = words.subarray(HEAD_WORDS + port * INPUT_WORDS);
    return {
      serial: input[0],
      deviceId: input[1],
      channelCount: input[2],
      echoCancellation: input[3] !== 0,
      noiseSuppression: input[4] !== 0,
      autoGainControl: input[5] !== 0,
    };
  });
  return {
    hasStreams: words[0] !== 0,
    startCount: words[1],
    sessionType: words[2],
    outputId: words[3],
    enumerateCount: words[4],
    inputs,
  };
}
