// On demand: SLUICE_SOAK_MINUTES=30 npx playwright test soak --config tests/browser --project chromium
//
// Sixteen streams play the counter. Their sum rises by 16 at each frame, whenever they began, and so shows any frame that
// one of them loses. It is judged as it leaves Sluice's node, and again at the speakers.

import { expect, test } from './support/fixtures.js';
import { Streams } from './support/program.js';
import { COUNTER_PERIOD } from './support/sound.js';
import { watchGraph } from './support/spies.js';

const MINUTES = Number(process.env.SLUICE_SOAK_MINUTES);
const CHUNK_BYTES = 2 ** 23;

/** It also brings the sum back into range. */
const JUDGE = `registerProcessor('judge', class extends AudioWorkletProcessor {
  facts = { frames: 0, breaks: 0 };
  constructor() {
    super();
    this.port.onmessage = () => this.port.postMessage(this.facts);
  }
  process([[samples]], [[output]]) {
    for (let frame = 0; frame < samples.length; this.last = samples[frame++], this.facts.frames++) {
      this.facts.breaks += (32768 * (samples[frame] - this.last) - 16) % ${COUNTER_PERIOD} === 0 ? 0 : 1;
      output[frame] = samples[frame] / 16;
    }
    return true;
  }
});`;

async function insertJudge(source) {
  const [context] = window.contexts;
  await context.audioWorklet.addModule(URL.createObjectURL(new Blob([source], { type: 'text/javascript' })));
  const judge = new AudioWorkletNode(context, 'judge', { outputChannelCount: [1] });
  const [node] = window.nodes;
  node.disconnect();
  node.connect(judge).connect(context.destination);
  window.askJudge = () =>
    new Promise((resolve) => {
      judge.port.onmessage = ({ data }) => resolve(data);
      judge.port.postMessage(null);
    });
}

async function stallAndGrow(bytes) {
  if (bytes > 0) {
    window.Module._take_memory(bytes);
  }
  for (let second = 0; second < 10; second++) {
    window.program.block(500);
    await new Promise((resolve) => setTimeout(resolve, 500));
  }
}

test('sixteen streams play through stalls and heap growth, with no lost frame and flat memory', async ({
  page,
  program,
  speakers,
}) => {
  test.setTimeout((MINUTES + 2) * 60_000);
  await page.addInitScript(watchGraph);
  await program.load();
  const streams = new Streams(page);
  const [sinks, others] = [[], []];
  for (let index = 0; index < 4; index++) {
    sinks.push(await program.play({}));
    for (const options of [{ mode: 'low latency' }, { format: 's24' }, { by: 'thread', format: 's16' }]) {
      others.push(await streams.start(options));
    }
  }
  await page.evaluate(insertJudge, JUDGE);
  await speakers.record(3);
  const first = await page.evaluate(() => window.askJudge());
  const heaps = [];
  let breaksAtSpeakers = 0;
  for (let round = 1, end = Date.now() + MINUTES * 60_000; Date.now() < end; round++) {
    speakers.clear();
    await page.evaluate(stallAndGrow, round % 3 === 0 ? CHUNK_BYTES : 0);
    heaps.push((await program.call('heapInUse')) - Math.floor(round / 3) * CHUNK_BYTES);
    const [left] = speakers.heard();
    const isBreak = (frame) =>
      frame > 0 && (16 * 32768 * (left[frame] - left[frame - 1]) - 16) % COUNTER_PERIOD !== 0;
    breaksAtSpeakers += left.filter((_, frame) => isBreak(frame) && !isBreak(frame - 1)).length;
  }
  const last = await page.evaluate(() => window.askJudge());
  const result = {
    frames: last.frames - first.frames,
    breaks: last.breaks - first.breaks,
    breaksAtSpeakers,
    heapSpread: Math.max(...heaps) - Math.min(...heaps),
    heapSize: await program.call('heapSize'),
  };
  console.log(result);
  expect(result.frames).toBeGreaterThan(0.99 * MINUTES * 60 * 48000);
  expect(result.breaks).toBe(0);
  expect(result.heapSpread).toBeLessThan(16384);
  for (const sink of sinks) {
    await program.until(sink, { underruns: 0, error: '' });
  }
  for (const stream of others) {
    await streams.until(stream, { state: 'started', xruns: 0 });
  }
});
