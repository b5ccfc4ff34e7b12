// Other people's players, as npm has them, and Sluice's own.

import { expect, fileAt, recordAfter, test, withoutStart } from './fixtures.js';

const load = (page, path) => page.addScriptTag({ url: `/node_modules/${path}` });

for (const html5 of [false, true]) {
  test(`howler.js plays speech through ${html5 ? 'an element' : 'Web Audio'}, at its volume`, async ({
    site,
    audio,
    browserName,
  }) => {
    await load(site, 'howler/dist/howler.min.js');
    const heard = await recordAfter(audio, () =>
      site.evaluate((options) => void new window.Howl(options).play(), {
        src: ['answer.mp3'],
        volume: 0.5,
        html5,
      }),
    );
    const answer = await audio.load(fileAt('answer.mp3'));
    const rest = html5 ? withoutStart(heard, browserName) : heard;
    await expect(rest).toSoundLike(answer);
    await expect(heard).not.toSoundLike(fileAt('question.ogg'));
    const peak = answer.channels[0].reduce((most, sample) => Math.max(most, Math.abs(sample)), 0);
    expect(heard).toHavePeak(20 * Math.log10(0.5 * peak));
    expect(rest).toHaveNoGaps();
    expect(heard).toHaveNoClipping();
  });
}

test('Tone.js plays two notes on the left', async ({ site, audio }) => {
  await load(site, 'tone/build/Tone.js');
  const heard = await recordAfter(audio, () =>
    site.evaluate(async () => {
      const { Tone } = window;
      await Tone.start();
      const synth = new Tone.Synth({ envelope: { release: 0.05 } }).connect(
        new Tone.Panner(-1).toDestination(),
      );
      const start = Tone.now() + 0.2;
      ['A4', 'E5'].forEach((note, index) => synth.triggerAttackRelease(note, 0.3, start + 0.3 * index));
    }),
  );
  [440, 659.26].forEach((hz) => expect(heard).toHaveTone(hz, { seconds: 0.2 }));
  expect(heard).not.toHaveTone(523.25);
  expect(heard).toHaveDuration(0.63);
  expect(heard).toBeOnChannel('left');
});

test('hls.js plays a video through Media Source', async ({ site, audio, browserName }) => {
  await load(site, 'hls.js/dist/hls.min.js');
  const heard = await recordAfter(audio, () =>
    site.evaluate(async () => {
      const [hls, video] = [new window.Hls(), document.body.appendChild(document.createElement('video'))];
      hls.loadSource('hls/answer.m3u8');
      hls.attachMedia(video);
      while (video.buffered.length === 0 || video.buffered.end(0) < 1.8) {
        await sleep(20);
      }
      await video.play();
    }),
  );
  await expect(withoutStart(heard, browserName)).toSoundLike(fileAt('answer.mp3'));
  expect(withoutStart(heard, browserName)).toHaveNoGaps();
});

test('wavtools records the microphone, and streams it back', async ({ site, audio }) => {
  await site.evaluate(async () => {
    const { WavRecorder, WavStreamPlayer } = await import('/node_modules/wavtools/index.js');
    const [recorder, player, chunks] = [
      new WavRecorder({ sampleRate: 24000 }),
      new WavStreamPlayer({ sampleRate: 24000 }),
      [],
    ];
    await Promise.all([recorder.begin(), player.connect()]);
    await recorder.record(({ mono }) => chunks.push(mono));
    window.answer = async () => {
      await recorder.pause();
      player.add16BitPCM(await new Blob(chunks).arrayBuffer());
    };
  });
  await audio.microphone.play(fileAt('question.ogg'));
  const heard = await recordAfter(audio, () => site.evaluate(() => window.answer()));
  await expect(heard).toSoundLike(fileAt('question.ogg'), { similarity: 0.7 });
});

test("Sluice's own output is heard, and so is its underrun @alike", async ({ site, audio }) => {
  const heard = await recordAfter(audio, () =>
    site.evaluate(async () => {
      const out = await (
        await import('/dist/index.js')
      ).openOutput({ sampleRate: 24000, channels: 1, format: 'f32' });
      const tone = new Float32Array(7200).map((_, frame) => 0.25 * Math.sin((2 * Math.PI * frame) / 48));
      out.write(tone);
      await once(out, 'underrun');
      out.write(tone);
      await out.drain();
    }),
  );
  expect(heard).toHaveTone(500);
  expect(() => expect(heard).toHaveNoGaps()).toThrow(/a gap of [\d.]+ ms at \d\.\d{3} s/);
});
