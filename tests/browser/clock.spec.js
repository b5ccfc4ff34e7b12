import { expect, test } from './support/fixtures.js';

// A latency that is long enough to show, and short enough for the ring to be reported as it is heard.
test.use({ audioOptions: { latencyHint: 0.02 } });

// Asking Firefox for its timestamp can freeze it: see web/host/latency.js.
test("consumed frames keep step with the browser's output timestamp @chromium", async ({ program, page }) => {
  await program.load();
  const source = await program.play({ frames: 0 });
  const errorsMs = await page.evaluate(async (idle) => {
    // Frames are played from a known context time by starting the sink while the context stands still.
    const [context] = window.contexts;
    const wait = (milliseconds) => new Promise((resolve) => setTimeout(resolve, milliseconds));
    const counter = window.program.open({ playing: false });
    await wait(0); // A new sink resumes the context.
    await context.suspend();
    window.program.setPlaying(counter, true);
    const polls = window.program.describe(counter).polls;
    do {
      await wait(300);
    } while (window.program.describe(counter).polls < polls + 3);
    const origin = context.currentTime;
    await context.resume();
    window.program.close(idle);
    await wait(1000);

    const errors = [];
    while (errors.length < 41) {
      const { contextTime, performanceTime } = context.getOutputTimestamp();
      const audibleMs = 1000 * (contextTime - origin) + performance.now() - performanceTime;
      errors.push(window.program.describe(counter).consumed / 48 - audibleMs);
      await wait(37);
    }
    return errors.sort((a, b) => a - b);
  }, source);
  console.log(
    `Consumed less audible: ${[0, 20, 40].map((index) => errorsMs[index].toFixed(1)).join(' / ')} ms (least / median / most)`,
  );
  expect(Math.abs(errorsMs[20])).toBeLessThan(20);
});
