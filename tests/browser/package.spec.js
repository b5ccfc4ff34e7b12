// What depends on the transport, with each of the two.

import { expect, shareOut, test } from './support/fixtures.js';
import { findDeliveredCounter } from './support/input-monitor.js';
import {
  counterAt,
  expectCounter,
  expectSame,
  expectWholeCounter,
  FADE_LIMIT,
  followCounter,
  IN_THE_DEVICE,
  makeStereo,
  MICROPHONE_ERROR,
  soundsIn,
} from './support/sound.js';

for (const [isolated, transport] of [
  [true, 'shared-memory'],
  [false, 'messages'],
]) {
  test.describe(`by ${transport}`, () => {
    test.use({ isolated });

    test('every kind of chunk, awaited or not, is heard bit for bit through a blocked second @webkit', async ({
      site,
      speakers,
    }) => {
      const facts = await site.evaluate(async () => {
        const out = await openWarm({ prebuffer: 1 }); // The Blob may be slow to begin.
        const planes = (first) =>
          [0, 1].map((channel) =>
            Float32Array.from(
              counter(first, 1000).filter((_, index) => index % 2 === channel),
              (sample) => sample / 32768,
            ),
          );
        const buffer = new AudioBuffer({ length: 1000, numberOfChannels: 2, sampleRate: 48000 });
        planes(4000).forEach((plane, channel) => buffer.copyToChannel(plane, channel));
        const data = new AudioData({
          format: 's16',
          sampleRate: 48000,
          numberOfChannels: 2,
          numberOfFrames: 1000,
          timestamp: 0,
          data: counter(5000, 1000),
        });
        const odd = Uint8Array.of(0, ...new Uint8Array(counter(0, 3000).buffer));
        [
          odd.subarray(1, 8),
          new DataView(odd.buffer, 8, 2),
          odd.buffer.slice(10),
          planes(3000),
          buffer,
          navigator.vendor.startsWith('Apple') ? planes(5000) : data, // WebKitGTK crashes in AudioData.copyTo().
        ].forEach((chunk) => out.write(chunk));
        odd.fill(0);
        data.close();

        const piping = new Blob([counter(6000, 114000)]).stream().pipeTo(out.writable);
        while (out.stats.buffered < 1.9) {
          await sleep(1);
        }
        (await sluice.openOutput({ sampleRate: 22050, quality: 'best', bufferDuration: 100 })).close(); // It grows the memory.
        block(1000);
        await piping;
        return { transport: out.transport, position: out.position, ...out.stats };
      });
      expect(facts).toEqual({ transport, position: 2.5, underruns: 0, buffered: 0, trim: 0, delay: 1 });
      expectWholeCounter(await speakers.recordUntilSilent(0.2), 120000);
    });

    test(`a pause loses nothing, a flush seeks, and the position is what has been heard ${isolated ? '@webkit ' : ''}${shareOut(isolated)}`, async ({
      site,
      speakers,
      browserName,
    }) => {
      const { paused, later, sought, errors, states } = await site.evaluate(async () => {
        const context = new AudioContext();
        const monitor = await window.noteFirstSound(context);
        const start = () => monitor.startTime;
        const out = await openWarm({ destination: monitor });
        const facts = { errors: [], states: [] };
        out.addEventListener('statechange', () => facts.states.push(out.state));
        const dropped = out.write(counter(0, 480000));
        // As a player does. Readings that all came at one point of Firefox's bursts would bias the smoothing.
        while (out.position < 0.7) {
          await sleep(7);
        }
        // The position never goes back, so after a stall of the machine it rightly stands still for a while.
        const beginAgain = async () => {
          facts.errors = [];
          for (const end = out.position + 0.4; out.position < end;) {
            await sleep(7);
          }
        };
        const offsetOf = (stamp) => stamp.contextTime - stamp.performanceTime / 1000;
        let tick = {};
        let offset = null;
        for (let last = 0; facts.errors.length < 41; await sleep(17)) {
          if (context.currentTime !== tick.time) {
            tick = { time: context.currentTime, at: performance.now() };
          } else if (context.baseLatency === 0 && performance.now() - tick.at > 30) {
            await beginAgain(); // Firefox's latency is taken to be 45 ms, so all that is rendered will soon be heard.
          }
          // Asking Firefox can freeze it, and WebKit's answer is wrong: see web/host/latency.js and web/host/clock.js.
          if (window.chrome) {
            const before = offset;
            offset = offsetOf(context.getOutputTimestamp());
            if (before !== null && offset < before - 0.01) {
              await beginAgain(); // The browser's own timestamp has stepped back.
              continue;
            }
          }
          const heard = window.chrome ? offset + performance.now() / 1000 : context.currentTime - 0.045;
          const { position } = out;
          facts.errors.push(position > last ? heard - position - start() : NaN);
          last = position;
        }
        await out.pause();
        facts.paused = out.position;
        await sleep(150);
        facts.later = out.position;
        await out.resume();
        await sleep(300);
        await out.pause();
        await out.flush({ position: 60 });
        await dropped;
        await out.write(counter(7000, 12000));
        await sleep(100);
        await out.resume();
        await out.drain();
        return { ...facts, sought: out.position };
      });
      const [before, after, last] = soundsIn(await speakers.recordUntilSilent(0.2));
      expect(before[0].length).toBe(Math.round(paused * 48000) - 1); // The fade's last frame is 0.
      expect([later, sought]).toEqual([paused, 60.25]);
      expectCounter(after, { first: before[0].length + 1, skip: [FADE_LIMIT, FADE_LIMIT] });
      expect(last[0].length).toBe(12000);
      expectCounter(last, { first: 7000, skip: [FADE_LIMIT, 0] });
      expect(states.slice(0, 2)).toEqual(['playing', 'paused']);
      expect(states.at(-1)).toBe('idle');
      if (browserName === 'webkit') {
        return; // It has nothing right to compare the position with. webkit.spec.js checks that it keeps time.
      }
      expect(errors.filter(Number.isFinite).length, 'readings that rose').toBe(41);
      const mean = (1000 * errors.reduce((sum, seconds) => sum + seconds)) / errors.length;
      const sorted = errors.toSorted((a, b) => a - b).map((seconds) => (1000 * seconds).toFixed(1));
      console.log(
        `The output timestamp less the position: ${sorted[0]} to ${sorted[40]} ms, mean ${mean.toFixed(1)}`,
      );
      expect(Math.abs(mean)).toBeLessThan(10);
    });

    test(`a Worker takes over the writing, and needs no main thread ${isolated ? '@webkit ' : ''}${shareOut(isolated)}`, async ({
      site,
      speakers,
    }) => {
      const facts = await site.evaluate(async () => {
        const worker = new Worker('worker.js', { type: 'module' });
        const next = () => new Promise((resolve) => (worker.onmessage = ({ data }) => resolve(data)));
        const out = await openWarm({ bufferDuration: 0.6 });
        await out.pause();
        out.write(counter(0, 24000));
        const handle = await out.handOff();
        worker.postMessage(handle, [handle.port]);
        await next();
        await out.resume();
        await sleep(200);
        block(1500);
        return [await next(), Math.round(10 * out.position), await failureOf(out.write(counter(0, 1)))];
      });
      expect(facts).toEqual([2.5, 25, 'InvalidStateError: the output has been handed off']);
      expectWholeCounter(await speakers.recordUntilSilent(0.2), 120000);
    });

    test(`a Worker's stream outlasts its context @chromium ${shareOut(isolated)}`, async ({
      site,
      speakers,
    }) => {
      const position = await site.evaluate(async () => {
        const worker = new Worker('worker.js', { type: 'module' });
        const out = await openWarm({ bufferDuration: 0.6 });
        out.write(counter(0, 24000));
        const handle = await out.handOff();
        worker.postMessage(handle, [handle.port]);
        await sleep(1000);
        window.contexts[0].close();
        return new Promise(
          (resolve) => (worker.onmessage = ({ data }) => data === 'attached' || resolve(data)),
        );
      });
      expect(position).toBe(2.5);
      // All that was in the browser's roomy buffer is played again, and that may have been heard after all.
      const [left] = await speakers.recordUntilSilent(0.2);
      const { end, skipped } = followCounter(left, { mostRepeated: IN_THE_DEVICE });
      expect([end, skipped <= 2 * FADE_LIMIT]).toEqual([120000, true]);
    });

    test(`the microphone is a stream, and a tap makes a WAV file of what is played ${shareOut(isolated)}`, async ({
      monitor,
      site,
      soundServer,
    }) => {
      await site.evaluate(async () => {
        window.input = await sluice.openInput({ sampleRate: 48000, format: 'f32' });
        window.recording = new Response(window.input.readable).arrayBuffer();
        window.tap = await sluice.openTap({ format: 's16' });
        window.wav = window.tap.toWav();
        window.out = await openWarm();
      });
      await soundServer.playInRoom(makeStereo(24000, counterAt));
      const [recorded, tapped] = await site.evaluate(async () => {
        await window.out.write(counter(0, 19200));
        await window.out.drain();
        await Promise.all([window.input.close(), window.tap.close()]);
        const sound = await new OfflineAudioContext(1, 1, 48000).decodeAudioData(
          await (await window.wav).arrayBuffer(),
        );
        return [new Float32Array(await window.recording), sound.getChannelData(0)].map((samples) =>
          samples.filter(Boolean).join(),
        );
      });
      const expected = await findDeliveredCounter(monitor, 24000);
      expectSame(Float32Array.from(recorded.split(',')), expected, MICROPHONE_ERROR);
      const played = new Float32Array(19200).map((_, frame) => counterAt(frame));
      expectSame(Float32Array.from(tapped.split(',')), played, MICROPHONE_ERROR);
    });
  });
}
