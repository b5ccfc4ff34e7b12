import { openOutput } from 'sluice-audio';

/**
 * Plays a call or a broadcast whose packets hold 16-bit mono samples at 48 kHz.
 *
 * @param {WebSocket} socket
 */
export async function playLive(socket) {
  // It stays 0.1 s behind the sender on a good link, and up to 0.5 s on a bad one.
  const out = await openOutput({
    sampleRate: 48000,
    channels: 1,
    format: 's16',
    liveDelay: 0.1,
    maxLiveDelay: 0.5,
  });
  socket.binaryType = 'arraybuffer';
  socket.onmessage = ({ data }) => out.write(data);
  socket.onclose = () => out.drain().then(() => out.close());
  return out;
}
