// A private PulseAudio server with a null sink, whose output is recorded bit for bit.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { expect } from '@playwright/test';

const POSITIONS = ['front-left', 'front-right', 'front-center', 'lfe', 'side-left', 'side-right'];

export class Speakers {
  #folder = mkdtempSync(join(tmpdir(), 'sluice-pulse-'));
  #children = [];
  #chunks = [];
  #frameSize;

  constructor({ rate, channels }) {
    this.rate = rate;
    this.channels = channels;
    this.#frameSize = 4 * channels;
    /** What points a program at this server. */
    this.env = { PULSE_SERVER: `unix:${join(this.#folder, 'socket')}` };
  }

  #spawn(command, args, env, stdio) {
    const child = spawn(command, args, { env: { ...process.env, HOME: this.#folder, ...env }, stdio });
    this.#children.unshift({ child, exited: once(child, 'exit') });
    return child;
  }

  async start() {
    const [config, socket] = ['daemon.conf', 'socket'].map((name) => join(this.#folder, name));
    const map = POSITIONS.slice(0, this.channels).join();
    // Chromium takes its format from the server's defaults, not from the sink.
    const settings = [
      `default-sample-rate = ${this.rate}`,
      `alternate-sample-rate = ${this.rate}`,
      'default-sample-format = float32le',
      `default-sample-channels = ${this.channels}`,
      `default-channel-map = ${map}`,
      'enable-shm = no',
      'exit-idle-time = 60',
    ];
    writeFileSync(config, `${settings.join('\n')}\n`);
    const modules = [
      // A rewind would rewrite sound that the recorder has already been given.
      `module-null-sink sink_name=speakers channel_map=${map} norewinds=1`,
      `module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
    ];
    const env = { PULSE_CONFIG: config, PULSE_RUNTIME_PATH: this.#folder, PULSE_STATE_PATH: this.#folder };
    this.#spawn(
      'pulseaudio',
      ['-n', '--use-pid-file=no', ...modules.flatMap((line) => ['-L', line])],
      env,
      'ignore',
    );
    await expect.poll(() => existsSync(socket), 'PulseAudio to start').toBe(true);

    const format = [
      '--format=float32le',
      `--rate=${this.rate}`,
      `--channels=${this.channels}`,
      `--channel-map=${map}`,
    ];
    const args = ['--device=speakers.monitor', '--raw', '--latency-msec=50', ...format];
    const recorder = this.#spawn('parec', args, this.env, ['ignore', 'pipe', 'inherit']);
    recorder.stdout.on('data', (chunk) => this.#chunks.push(chunk));
    await this.record(0.1);
  }

  async stop() {
    for (const { child, exited } of this.#children) {
      child.kill();
      await exited;
    }
    rmSync(this.#folder, { recursive: true, force: true });
  }

  get frameCount() {
    return Math.floor(this.#chunks.reduce((size, chunk) => size + chunk.length, 0) / this.#frameSize);
  }

  /** Forgets what has been heard. */
  clear() {
    this.#chunks = [Buffer.concat(this.#chunks).subarray(this.frameCount * this.#frameSize)];
  }

  /** All that has been heard, as an array for each channel. */
  heard() {
    const bytes = Buffer.concat(this.#chunks);
    return Array.from({ length: this.channels }, (_, channel) =>
      new Float32Array(this.frameCount).map((_zero, frame) =>
        bytes.readFloatLE(frame * this.#frameSize + 4 * channel),
      ),
    );
  }

  /** Listens for `seconds` more, and returns all that has been heard. */
  async record(seconds) {
    const end = this.frameCount + seconds * this.rate;
    await expect.poll(() => this.frameCount, { intervals: [50] }).toBeGreaterThanOrEqual(end);
    return this.heard();
  }

  /** Listens until sound has lasted `seconds`, and returns that much from its start. */
  async recordSound(seconds) {
    const firstSound = () => this.heard()[0].findIndex((sample) => sample !== 0);
    await expect.poll(firstSound, { message: 'any sound', intervals: [100] }).toBeGreaterThanOrEqual(0);
    const start = firstSound();
    const end = start + Math.round(seconds * this.rate);
    const channels = await this.record((end - this.frameCount) / this.rate);
    return channels.map((samples) => samples.subarray(start, end));
  }

  /** Listens until the last `seconds` have been silent, and returns all that has been heard. */
  async recordUntilSilent(seconds = 0.5) {
    await this.record(seconds);
    const isSilent = () =>
      this.heard()[0]
        .subarray(-seconds * this.rate)
        .every((sample) => sample === 0);
    await expect.poll(isSilent, { message: 'silence', intervals: [100] }).toBe(true);
    return this.heard();
  }
}
