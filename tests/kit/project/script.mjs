// Hears a page with no test runner, and prints what it found or why it could not.

import { chromium, firefox } from 'playwright-core';
import { attachAudio, measureTone } from 'sluice-audio/playwright';

const [name, executablePath, url] = process.argv.slice(2);
const browser = await { chromium, firefox }[name].launch({
  executablePath,
  channel: name === 'firefox' && executablePath ? 'moz-firefox' : undefined,
});
try {
  const page = await browser.newPage();
  const audio = await attachAudio(page);
  await page.goto(`${url}#beep440`);
  await page.getByRole('button').click();
  await audio.waitForSound();
  const { sampleRate, channels } = await audio.record({ seconds: 0.25 });
  console.log(measureTone(channels[0], 440, sampleRate).amplitude.toFixed(3));
  const late = await browser.newPage();
  await late.goto(url);
  await attachAudio(late);
} catch (error) {
  console.log(error.message);
} finally {
  await browser.close();
}
