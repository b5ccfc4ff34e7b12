// Calls program/driver.js from outside the page.

import { expect } from '@playwright/test';

function toChannels(text, count) {
  const samples = Float32Array.from(text.split(','));
  return Array.from({ length: count }, (_, channel) =>
    samples.filter((_sample, index) => index % count === channel),
  );
}

class Face {
  constructor(page, face) {
    this.page = page;
    this.face = face;
  }

  call(name, ...args) {
    return this.page.evaluate((call) => window[call.face][call.name](...call.args), {
      face: this.face,
      name,
      args,
    });
  }

  /** Waits until a description has these values. */
  async until(handle, facts) {
    await expect.poll(() => this.call('describe', handle), { intervals: [100] }).toMatchObject(facts);
  }

  /** Waits until the device has run long enough to know its latency. */
  async warmUp() {
    await this.page.waitForFunction(() => window.contexts.at(-1).currentTime > 0.5);
  }
}

/** Starboard sinks. */
export class Program extends Face {
  constructor(page, url) {
    super(page, 'program');
    this.url = url;
  }

  async load() {
    await this.page.goto(this.url);
    await this.page.waitForFunction(() => window.program);
    await this.page.getByRole('button').click();
  }

  async play(options) {
    const source = await this.call('open', { ...options, playing: false });
    await this.until(source, { open: 1, state: 'running' });
    await this.warmUp();
    await this.call('setPlaying', source, true);
    return source;
  }
}

export class Streams extends Face {
  constructor(page) {
    super(page, 'streams');
  }

  async start(options) {
    const stream = await this.call('open', options);
    await this.warmUp();
    expect(await this.call('request', stream, 'start')).toBe(0);
    return stream;
  }

  /** Waits until a stream has moved this many more frames. */
  async pass(stream, frames) {
    const moved = async () => (await this.call('describe', stream)).frames;
    await expect.poll(moved, { intervals: [100] }).toBeGreaterThan((await moved()) + frames);
  }

  /** All that an input stream has recorded, as an array for each channel. */
  async recording(stream) {
    const { channels } = await this.call('describe', stream);
    return toChannels(await this.call('recording', stream), channels);
  }

  /** The same, for what the streamer has taken since the last call. */
  async streamed() {
    return toChannels(await this.call('streamed'), 2);
  }

  /** A browser shows its devices only to a page that has used a microphone. */
  async findDevice(name) {
    const first = await this.start({ input: true });
    await this.until(first, { state: 'started' });
    const find = async () => (await this.call('devices')).find((device) => device.name === name);
    await expect.poll(find, `a device named ${name}`).toBeDefined();
    await this.call('request', first, 'close'); // Firefox would resample a second microphone.
    return find();
  }
}
