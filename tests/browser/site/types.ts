import { createConverter, createMeter, openInput, openOutput } from 'sluice-audio';
import type { ConverterOptions, Meter, Output, OutputOptions } from 'sluice-audio';

const options: OutputOptions = { sampleRate: 24000, channels: 1, format: 's16' };
const out = await openOutput(options);
const seconds: number = out.position + out.stats.underruns;
await (await openInput()).pipeTo(out.writable);
await out.flush({ position: seconds });
for await (const chunk of await openInput()) {
  new WebSocket('ws://localhost').send(chunk);
  new Blob([chunk]);
}
const target: EventTarget = out;
const showMessage = (event: ErrorEvent) => console.log(event.message);
out.addEventListener('devicelost', showMessage, { once: true });
out.removeEventListener('devicelost', showMessage);
out.addEventListener('error', (event) => console.log(event.error, target));
out.addEventListener('my own', { handleEvent() {} });
// @ts-expect-error This event has no message.
out.addEventListener('underrun', (event) => event.message);
const limited: number = (await openOutput({ layout: '7.1.4', limiter: false })).limitedFrames;
await openInput({ layout: 0x3, format: 's16', dither: true, ditherSeed: limited });
// @ts-expect-error There is no such format.
await openOutput({ format: 'mp3' });

const player: Output = await openOutput({ useTimestamps: true, mediaElement: new Audio(), volume: 2 });
new AudioDecoder({ output: (data) => player.write(data), error: console.error });
await player.write(new AudioBuffer({ length: 1, sampleRate: 8000 }), { timestamp: 1 });
await player.write(new Blob([]));
await (await fetch('speech.wav')).body?.pipeTo(player.writable);
player.setFormat({ sampleRate: 8000, channels: 1, layout: 0x4, format: 'mulaw' });
await player.startAt(performance.now());
const wasHeard: boolean = (await player.mark()) && (await player.fade(0, player.stats.delay));
const isOnMainThread = player.transport === 'main-thread';
await openOutput({ liveDelay: 0.1, maxLiveDelay: 0.5, maxPrebufferWait: 3, mediaElement: true });
const call = await openInput({ stream: new MediaStream(), chunkDuration: 0.02, format: 'alaw' });
const meter: Meter = createMeter(wasHeard && isOnMainThread ? call : player, { fftSize: 512 });
console.log(meter.level.channels[0].peak + meter.level.rms + meter.spectrum[0] / meter.sampleRate);
meter.close();
const conversion: ConverterOptions = {
  from: { sampleRate: 8000, channels: 1, format: 'alaw' },
  to: { sampleRate: 48000, format: 's16' },
  playbackRate: 2,
  quality: 'best',
};
await call.pipeThrough(await createConverter(conversion)).pipeTo(player.writable);
for await (const chunk of call.pipeThrough(await createConverter(conversion))) {
  new WebSocket('ws://localhost').send(chunk);
}
await (
  await fetch('speech.wav')
).body
  ?.pipeThrough(await createConverter(conversion))
  .pipeTo(player.writable);
// @ts-expect-error A string is not audio.
await player.write('UklGRg==');
// @ts-expect-error A fade needs its duration.
await player.fade(0);
