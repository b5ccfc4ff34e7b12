// The kit's microphone.

import { expect, fileAt, recordAfter, SITE, test } from './fixtures.js';

const listMicrophones = async () =>
  (await navigator.mediaDevices.enumerateDevices())
    .filter(({ kind }) => kind === 'audioinput')
    .map((device) => device.toJSON());

const tryToOpen = (constraints) =>
  echo(constraints).then(
    () => 'opened',
    ({ name }) => name,
  );

test('it plays a file, samples or a tone when the test says, and is silent otherwise', async ({
  site,
  audio,
}) => {
  const question = recordAfter(audio, () => audio.microphone.play('site/question.ogg'));
  await site.evaluate(() => sleep(200).then(() => void echo({ channelCount: 2 })));
  await expect(await question).toSoundLike(fileAt('question.ogg'), { similarity: 0.7 });

  const tone = await recordAfter(audio, () => audio.microphone.playTone(700, { seconds: 0.4, peakDb: -20 }));
  expect(tone).toHaveTone(700);
  expect(tone).toHaveNoGaps();
  expect(tone).toHavePeak(-20, { toleranceDb: 0.5 });

  const right = new Float32Array(16000 * 30).map((_, frame) => 0.5 * Math.sin((2 * Math.PI * frame) / 16));
  const playing = audio.microphone.play({ sampleRate: 16000, channels: [right.map(() => 0), right] });
  await audio.waitForSound();
  const samples = await audio.record({ seconds: 0.4 });
  expect(samples).toHaveTone(1000);
  expect(samples).toBeOnChannel('right');
  await Promise.all([playing, audio.microphone.stop()]);
  await audio.waitForSilence({ silence: 0.2, thresholdDb: -120 });
});

test('a context that takes it late or mutes it hears what a real one would give, and so does a recorder', async ({
  site,
  audio,
}) => {
  const sampleAt = (time) => 0.25 * Math.sin(2 * Math.PI * (time < 0.5 ? 400 : 900) * time);
  const samples = new Float32Array(16000 * 40).map((_, frame) => sampleAt(frame / 16000));
  const recorded = site.evaluate(async () => {
    window.stream = await navigator.mediaDevices.getUserMedia({ audio: true });
    const recorder = new MediaRecorder(window.stream);
    recorder.start();
    await once(window, 'enough');
    recorder.stop();
    const { data } = await new Promise((resolve) => (recorder.ondataavailable = resolve));
    return [...new Uint8Array(await data.arrayBuffer())];
  });
  const playing = audio.microphone.play({ sampleRate: 16000, channels: [samples] });
  const recording = await audio.startRecording();
  await site.evaluate(async () => {
    while (!window.stream) {
      await sleep(10);
    }
    const probe = new AudioContext();
    const analyser = probe.createMediaStreamSource(window.stream).connect(new AnalyserNode(probe));
    for (const last = new Float32Array(1); last[0] === 0; await sleep(10)) {
      analyser.getFloatTimeDomainData(last);
    }
    await sleep(900);
    const context = new AudioContext({ sampleRate: 22050 });
    window.kept = new MediaStreamAudioSourceNode(context, { mediaStream: window.stream });
    window.kept.connect(context.destination);
  });
  await audio.waitForSound();
  await audio.record({ seconds: 0.4 });
  const heard = await recording.stop();
  expect(heard).toHaveTone(900);
  expect(heard).not.toHaveTone(400);

  const isOwnKind = await site.evaluate(() => {
    window.stream.getTracks()[0].enabled = false;
    window.dispatchEvent(new Event('enough'));
    return window.kept instanceof MediaStreamAudioSourceNode && window.kept.mediaStream === window.stream;
  });
  expect(isOwnKind).toBe(true);
  await audio.waitForSilence({ silence: 0.2 });
  expect(await audio.load(Uint8Array.from(await recorded))).toHaveTone(900, { toleranceCents: 30 });
  await Promise.all([playing, audio.microphone.stop()]);
});

test('it is in the list of devices, and can be unplugged and plugged in', async ({ site, audio }) => {
  const [device, ...others] = await site.evaluate(listMicrophones);
  expect([device.label, others]).toEqual(['Sluice test microphone', []]);
  expect(await site.evaluate(tryToOpen, { deviceId: { exact: 'another' } })).toBe('OverconstrainedError');
  const track = await site.evaluate(async (deviceId) => {
    const [clone] = (await echo({ deviceId: { exact: deviceId }, echoCancellation: false }))
      .clone()
      .getTracks();
    window.events = Promise.all([once(clone, 'ended'), once(navigator.mediaDevices, 'devicechange')]).then(
      () => clone.readyState,
    );
    return { label: clone.label, ...clone.getSettings() };
  }, device.deviceId);
  expect(track).toMatchObject({
    label: device.label,
    deviceId: device.deviceId,
    channelCount: 1,
    echoCancellation: false,
  });

  await audio.microphone.unplug();
  expect(await site.evaluate(() => window.events)).toBe('ended');
  expect([await site.evaluate(listMicrophones), await site.evaluate(tryToOpen)]).toEqual([
    [],
    'NotFoundError',
  ]);
  await expect(audio.microphone.playTone(440, { timeout: 50 })).rejects.toThrow('the test has unplugged it');
  await audio.microphone.plugIn();
  expect(await site.evaluate(tryToOpen)).toBe('opened');
  expect(await recordAfter(audio, () => audio.microphone.playTone(440, { seconds: 0.4 }))).toHaveTone(440);
});

test('a denial holds from before the page loads until it is lifted', async ({ page, audio, origin }) => {
  await audio.microphone.deny();
  await page.goto(origin + SITE);
  const state = await page.evaluate(async () => {
    const status = await navigator.permissions.query({ name: 'microphone' });
    window.change = once(status, 'change').then(() => status.state);
    return status.state;
  });
  expect([state, await page.evaluate(tryToOpen)]).toEqual(['denied', 'NotAllowedError']);
  expect((await page.evaluate(listMicrophones)).map(({ label }) => label)).toEqual(['']);
  await audio.microphone.allow();
  expect(await page.evaluate(() => window.change)).toBe('granted');
  await page.reload();
  expect(await page.evaluate(tryToOpen)).toBe('opened');
});

test('a file that is missing or is no sound, and a page that does not listen, are errors that say so @alike', async ({
  site,
  audio,
}) => {
  await expect(audio.microphone.play('missing.wav')).rejects.toThrow(/There is no file .*missing.wav/);
  await expect(audio.microphone.play(fileAt('page.js'))).rejects.toThrow(/Cannot decode .*page.js/);
  await site.evaluate(async () => (await echo()).getTracks()[0].stop());
  await expect(audio.microphone.playTone(440, { timeout: 100 })).rejects.toThrow(
    'did not call getUserMedia() within 100 ms',
  );
});
