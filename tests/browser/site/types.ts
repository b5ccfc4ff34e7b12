import { openInput, openOutput, type OutputOptions } from 'sluice-audio';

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
