// A private PulseAudio server. Its outputs are "Speakers", the default, and "Headphones". Its default
// microphone, "Room", hears the headphones, and "Loopback" hears the speakers.

import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { expect } from '@playwright/test';

import { Speakers } from './speakers.js';

const POSITIONS = ['front-left', 'front-right', 'front-center', 'lfe', 'side-left', 'side-right'];

const CAPTURE_START_SECONDS = 0.4;

export class SoundServer {
  #folder = mkdtempSync(join(tmpdir(), 'sluice-pulse-'));
  #children = [];
  #format;
  #map;
  #queueSeconds;

  /** `queueSeconds` is how far ahead its clients must play, whatever they ask for. 0 leaves it to them. */
  constructor(format, queueSeconds = 0) {
    this.#format = format;
    this.#queueSeconds = queueSeconds;
    this.#map = POSITIONS.slice(0, format.channels).join();
    /** What points a program at this server. */
    this.env = {
      PULSE_SERVER: `unix:${join(this.#folder, 'socket')}`,
      ...(queueSeconds && { PULSE_LATENCY_MSEC: `${1000 * queueSeconds}` }),
    };
  }

  /** The recorders have a socket of their own, so that they are listening before a browser can connect. */
  get #ownEnv() {
    return { PULSE_SERVER: `unix:${join(this.#folder, 'own-socket')}` };
  }

  #control(...args) {
    return execFileSync('pactl', args, {
      env: { ...process.env, HOME: this.#folder, ...this.#ownEnv },
      encoding: 'utf8',
    });
  }

  #spawn(command, args, env, stdio) {
    const child = spawn(command, args, { env: { ...process.env, HOME: this.#folder, ...env }, stdio });
    this.#children.unshift({ child, exited: once(child, 'exit') });
    return child;
  }

  #connect(command, options, stdio) {
    const { rate, channels } = this.#format;
    const format = ['--raw', '--format=float32le', `--rate=${rate}`, `--channels=${channels}`];
    return this.#spawn(command, [...options, ...format, `--channel-map=${this.#map}`], this.#ownEnv, stdio);
  }

  async #listen(sink) {
    // The sink renders in steps of this latency, and a browser's clock moves with it.
    const options = [`--device=${sink}.monitor`, '--latency-msec=20'];
    const speakers = new Speakers(
      this.#connect('parec', options, ['ignore', 'pipe', 'inherit']).stdout,
      this.#format,
      this.#queueSeconds,
    );
    await speakers.record(0.1);
    return speakers;
  }

  async start() {
    const [config, script, socket] = ['daemon.conf', 'modules.pa', 'own-socket'].map((name) =>
      join(this.#folder, name),
    );
    // Chromium takes its format from the server's defaults, not from the sink.
    const settings = [
      `default-sample-rate = ${this.#format.rate}`,
      `alternate-sample-rate = ${this.#format.rate}`,
      'default-sample-format = float32le',
      `default-sample-channels = ${this.#format.channels}`,
      `default-channel-map = ${this.#map}`,
      'enable-shm = no',
      'exit-idle-time = 60',
    ];
    // A rewind would rewrite sound that the recorder has already been given.
    const sink = (name) =>
      `load-module module-null-sink sink_name=${name} channel_map=${this.#map} norewinds=1 sink_properties=device.description=${name}`;
    const microphone = (name, hears) =>
      `load-module module-remap-source source_name=${name} master=${hears}.monitor source_properties=device.description=${name}`;
    const commands = [
      sink('Speakers'),
      sink('Headphones'),
      microphone('Room', 'Headphones'),
      microphone('Loopback', 'Speakers'),
      'set-default-sink Speakers',
      'set-default-source Room',
      `load-module module-native-protocol-unix auth-anonymous=1 socket=${socket}`,
    ];
    writeFileSync(config, `${settings.join('\n')}\n`);
    writeFileSync(script, `${commands.join('\n')}\n`);
    const env = { PULSE_CONFIG: config, PULSE_RUNTIME_PATH: this.#folder, PULSE_STATE_PATH: this.#folder };
    this.#spawn('pulseaudio', ['-n', '--use-pid-file=no', '-F', script], env, 'ignore');
    await expect.poll(() => existsSync(socket), 'PulseAudio to start').toBe(true);
    [this.speakers, this.headphones] = await Promise.all([
      this.#listen('Speakers'),
      this.#listen('Headphones'),
    ]);
    this.#control(
      'load-module',
      'module-native-protocol-unix',
      'auth-anonymous=1',
      `socket=${join(this.#folder, 'socket')}`,
    );
  }

  /** Adds an output, which is heard through the headphones. Returns a function that removes it. */
  plugIn(name) {
    const id = this.#control(
      'load-module',
      'module-remap-sink',
      `sink_name=${name}`,
      'master=Headphones',
      `sink_properties=device.description=${name}`,
    );
    return () => this.#control('unload-module', id.trim());
  }

  /** After this, start() brings it back with new `speakers` and `headphones`. */
  async kill() {
    for (const { child, exited } of this.#children.splice(0)) {
      child.kill('SIGKILL');
      await exited;
    }
    ['socket', 'own-socket'].forEach((name) => rmSync(join(this.#folder, name), { force: true }));
  }

  /** Plays interleaved floats to the default microphone, and resolves when they are over. */
  async playInRoom(samples) {
    // A browser grants the microphone before it listens, and gives the page silence until it does.
    await expect
      .poll(() => this.#control('list', 'short', 'sources'), 'the browser to listen')
      .toMatch(/\tRoom\t.*\tRUNNING/);
    // Chromium then drops what it captures until its context's next burst, and the tests' bursts are 100 ms apart.
    await this.headphones.record(CAPTURE_START_SECONDS);
    const player = this.#connect(
      'pacat',
      ['--device=Headphones', '--latency-msec=500'],
      ['pipe', 'ignore', 'inherit'],
    );
    player.stdin.end(new Uint8Array(samples.buffer));
    await once(player, 'exit');
  }

  async stop() {
    await this.kill();
    rmSync(this.#folder, { recursive: true, force: true });
  }
}
