import { expect, test } from './support/fixtures.js';
import { expectCounter, expectTone, expectWholeCounter, FADE_LIMIT, soundsIn } from './support/sound.js';

test.beforeEach(({ program }) => program.load());

test('a counter comes out bit for bit while the main thread is blocked and the heap grows @webkit', async ({
  browserName,
  program,
  page,
  speakers,
}) => {
  const frames = 5 * 48000;
  // Less the latency, which is 45 ms to Firefox and over 350 to Chromium, the ring cannot cover a stall.
  const source = await program.play({ frames, ringMs: browserName === 'chromium' ? 750 : 450 });
  const heapSizes = await page.evaluate(async () => {
    const sizes = new Set();
    for (let second = 0; second < 5; second++) {
      window.program.growHeap();
      sizes.add(window.program.heapSize());
      window.program.block(500);
      await new Promise((resolve) => setTimeout(resolve, 500));
    }
    return sizes.size;
  });
  expect(heapSizes).toBeGreaterThanOrEqual(3);
  await program.until(source, { consumed: frames, underruns: 0, error: '' });
  expectWholeCounter(await speakers.recordUntilSilent(), frames);
});

test('a pthread creates and destroys a planar int16 sink in memory that has just grown @alike', async ({
  program,
  speakers,
}) => {
  await program.play({ frames: 0 });
  await program.call('growHeap');
  await program.call('growHeap');
  const source = await program.play({ frames: 48000, int16: true, planar: true, onPthread: true });
  await program.until(source, { consumed: 48000 });
  await program.call('close', source);
  await program.until(source, { open: 0 });
  expectWholeCounter(await speakers.recordUntilSilent(), 48000);
});

test('44.1 kHz tones come out at their pitch, as clean as the table says', async ({ program, speakers }) => {
  await program.play({ rate: 44100, hz: 9901 });
  const [left, right] = await speakers.recordSound(1.1);
  expectTone(left, { hz: 9901 });
  expectTone(right, { hz: 19802 });
});

test('a pause loses nothing, and the clock stops where the sound does @alike', async ({
  program,
  speakers,
}) => {
  const source = await program.play({ frames: 4 * 48000 });
  await speakers.recordSound(0.3);
  await program.call('setPlaying', source, false);
  await speakers.recordUntilSilent();
  const { consumed } = await program.call('describe', source);
  await program.call('setPlaying', source, true);
  await program.until(source, { consumed: 4 * 48000, underruns: 0 });

  const [before, after] = soundsIn(await speakers.recordUntilSilent());
  expect(before[0].length).toBe(consumed - 1); // The fade's last frame is 0.
  expect(after[0].length).toBe(4 * 48000 - consumed);
  expectCounter(before, { skip: [0, FADE_LIMIT] });
  expectCounter(after, { first: consumed, skip: [FADE_LIMIT, 0] });
});

test('64 sinks play at once, through one context @alike', async ({ program, page, speakers }) => {
  const first = await program.play({ frames: 0 });
  const sources = await page.evaluate(() =>
    Array.from({ length: 64 }, () => window.program.open({ channels: 1, frames: 12000, hz: -1 })),
  );
  for (const source of sources) {
    await program.until(source, { consumed: 12000, underruns: 0 });
  }
  await program.until(first, { error: '' });
  expect(await page.evaluate(() => window.contexts.length)).toBe(1);

  // They start at different times, but each adds the same area.
  const [left] = await speakers.recordUntilSilent();
  const area = left.reduce((sum, sample) => sum + sample, 0);
  expect(area).toBe((64 * 12000) / 128);
});

test.describe('with blocks of 480 frames @chromium', () => {
  test.use({ audioOptions: { latencyHint: 0.1, renderSizeHint: 480 } });

  test('a counter comes out bit for bit', async ({ program, page, speakers }) => {
    const source = await program.play({ frames: 50001 });
    expect(await page.evaluate(() => window.contexts[0].renderQuantumSize)).toBe(480);
    await program.until(source, { consumed: 50001 });
    expectWholeCounter(await speakers.recordUntilSilent(), 50001);
  });
});
