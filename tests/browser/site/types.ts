import { openInput, openOutput, type OutputOptions } from 'sluice-audio';

const options: OutputOptions = { sampleRate: 24000, channels: 1, format: 's16' };
const out = await openOutput(options);
const seconds: number = out.position + out.stats.underruns;
await (await openInput()).pipeTo(out.writable);
await out.flush({ position: seconds });
// @ts-expect-error There is no such format.
await openOutput({ format: 'mp3' });
