// Run by real-time.test.js, in a process of its own for each subject. It prints what it finds as JSON.

import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { join } from 'node:path';

import { ROOT } from '../../scripts/lib/shell.js';
import { levelAfter, measure, scope, deliverMessages } from './worklet-scope.js';

const SUBJECTS = {
  /** A C program with a resampled low-latency callback. */
  async program() {
    const folder = join(ROOT, 'build/wasm/tests/browser/program');
    const wasm = { wasmBinary: readFileSync(join(folder, 'test_program.wasm')) };
    const ready = new Promise((resolve) => (wasm.onRuntimeInitialized = resolve));
    const source = readFileSync(join(folder, 'test_program.js'), 'utf8');
    new Function('Module', 'require', '__dirname', '__filename', source)(
      wasm,
      createRequire(import.meta.url),
      folder,
      '',
    );
    await ready;
    const stream = wasm._stream_open(0, 12, 2, 44100, 2, 0, 0, 0, 1, 0, 2 ** 30, 997, 0);
    while (!scope.processor) {
      await deliverMessages();
    }
    wasm._stream_request(stream, 0);
    return measure(() => {});
  },

  /** The package, with a stretched and resampled output, and a tap. */
  async package() {
    const { openOutput, openTap } = await import('../../dist/index.js');
    const out = await openOutput({ sampleRate: 44100, playbackRate: 1.1 });
    (await openTap()).pipeTo(new WritableStream());
    const chunk = new Float32Array(132300).map((_, index) => 0.25 + 0.1 * Math.sin(index / 30));
    return measure(() => {
      out.write(chunk);
      return deliverMessages();
    });
  },

  /** The engine's memory, after a hundred streams have come and gone, and after a thousand more. */
  async churn() {
    const { openOutput } = await import('../../dist/index.js');
    const sizes = [];
    for (const rounds of [10, 100]) {
      for (let round = 0; round < rounds; round++) {
        const options = Array.from({ length: 10 }, (_, index) => ({
          sampleRate: 40000 + index,
          playbackRate: 1 + (index % 2),
        }));
        const outputs = await Promise.all(options.map(openOutput));
        await deliverMessages();
        outputs.forEach((out) => out.close());
        await deliverMessages();
      }
      sizes.push(scope.instances.at(-1).exports.memory.buffer.byteLength);
    }
    return sizes;
  },

  /** Ever smaller outputs fill the engine's memory, beside one that plays. */
  async shortage() {
    const { openOutput } = await import('../../dist/index.js');
    const playLevel = async (level) => {
      const out = await openOutput();
      out.write(new Float32Array(96000).fill(level));
      await deliverMessages();
      return levelAfter(50);
    };
    const levels = [await playLevel(0.25)];
    const [hogs, refusals] = [[], new Set()];
    for (let bufferDuration = 512; bufferDuration > 0.05;) {
      const out = await openOutput({ bufferDuration, prebuffer: 0 });
      await deliverMessages();
      if (out.error) {
        refusals.add(String(out.error));
        bufferDuration /= 10;
      } else {
        hogs.push(out);
      }
    }
    hogs[0].playbackRate = 2;
    await deliverMessages();
    levels.push(levelAfter(50), await playLevel(0.125));
    return { levels, refusals: [...refusals, String(hogs[0].error)] };
  },
};

console.log(JSON.stringify(await SUBJECTS[process.argv[2]]()));
process.exit();
