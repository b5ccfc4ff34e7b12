import { test, expect } from 'sluice-audio/playwright';

test('the assistant answers', async ({ page, audio }) => {
  await page.goto('assistant.html');
  await page.getByRole('button', { name: 'Talk' }).click();

  const recording = audio.recordUntilSilence(); // Start first, so that the first word is heard too.
  await audio.microphone.play('question.ogg');
  const heard = await recording;

  expect(heard).toBeAudible();
  expect(heard).toHaveNoGaps();
  await expect(heard).toSoundLike('answer.mp3');
});
