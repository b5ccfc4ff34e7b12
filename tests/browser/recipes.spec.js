// The manual's WebCodecs player, with the browser's own decoders.

import { readFileSync } from 'node:fs';
import { join } from 'node:path';

import { buildSync } from 'esbuild';

import { ROOT } from '../../scripts/lib/shell.js';
import { expect, test } from './support/fixtures.js';
import { measureTone, soundsIn } from './support/sound.js';

const APPLICATION = `
  import { BufferSource, EncodedPacketSink, Input, WEBM } from 'mediabunny';
  import { playFilm } from './examples/player.js';

  async function* chunksOf(track, convert) {
    for await (const packet of new EncodedPacketSink(track).packets()) {
      yield packet[convert]();
    }
  }
  const demux = async (track, convert) => ({ config: await track.getDecoderConfig(), chunks: chunksOf(track, convert) });

  window.playWebm = async (bytes, draw) => {
    const input = new Input({ source: new BufferSource(Uint8Array.from(bytes)), formats: [WEBM] });
    const audio = await demux(await input.getPrimaryAudioTrack(), 'toEncodedAudioChunk');
    const video = await demux(await input.getPrimaryVideoTrack(), 'toEncodedVideoChunk');
    await playFilm({ audio, video, duration: await input.computeDuration() }, draw);
  };`;

test('the WebCodecs player keeps the picture in step with a sound that starts late and ends early @chromium', async ({
  site,
  speakers,
}) => {
  const stdin = { contents: APPLICATION, resolveDir: ROOT };
  const [script] = buildSync({
    stdin,
    bundle: true,
    write: false,
    logLevel: 'error',
    tsconfigRaw: {},
  }).outputFiles;
  await site.addScriptTag({ content: script.text });
  const leads = await site.evaluate(
    async (bytes) => {
      const found = [];
      await window.playWebm(bytes, ({ timestamp }) => found.push(timestamp / 1000 - performance.now()));
      return found;
    },
    [...readFileSync(join(ROOT, 'tests/browser/media/late.webm'))],
  );
  expect(leads.length).toBe(90);
  // The device reports its latency only once it has run for a while, so the first second is left out.
  const steady = leads.slice(25).sort((a, b) => a - b);
  expect(steady.at(-8) - steady[7]).toBeLessThan(60);

  const sounds = soundsIn(await speakers.recordUntilSilent(0.2));
  expect(sounds.length).toBe(2);
  for (const [left] of sounds) {
    expect(measureTone(left.subarray(2400, 7200), 1000, 48000).amplitude).toBeCloseTo(0.25, 1);
  }
});
