// Firefox plays nothing without a sound device. On a Linux machine that has none, this gives it a silent one.

import { spawn } from 'node:child_process';
import { existsSync, mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';

const START_TIMEOUT_MS = 10000;

function hasSoundServer() {
  const { PULSE_SERVER, XDG_RUNTIME_DIR = `/run/user/${process.getuid?.()}` } = process.env;
  return Boolean(PULSE_SERVER) || existsSync(join(XDG_RUNTIME_DIR, 'pulse/native'));
}

/**
 * Starts a private PulseAudio, if it is needed and installed, and points the browsers that this process launches at it.
 * If it cannot, attachAudio() says what to install.
 *
 * @returns {Promise<() => Promise<void>>} Stops it.
 */
export async function supplySoundDevice() {
  if (process.platform !== 'linux' || hasSoundServer()) {
    return async () => {};
  }
  const folder = mkdtempSync(join(tmpdir(), 'sluice-audio-'));
  const socket = join(folder, 'socket');
  const server = spawn(
    'pulseaudio',
    [
      '-n',
      '--use-pid-file=no',
      '--exit-idle-time=600', // It does not outlive a test process that was killed.
      '--load=module-null-sink rate=48000 norewinds=1',
      `--load=module-native-protocol-unix auth-anonymous=1 socket="${socket}"`,
    ],
    { env: { PATH: process.env.PATH, HOME: folder, XDG_RUNTIME_DIR: folder }, stdio: 'ignore' },
  );
  let isOver = false;
  const over = new Promise((resolve) => server.on('error', resolve).on('exit', resolve)).then(
    () => (isOver = true),
  );
  const deadline = Date.now() + START_TIMEOUT_MS;
  while (!isOver && !existsSync(socket) && Date.now() < deadline) {
    await sleep(20);
  }
  if (!isOver) {
    process.env.PULSE_SERVER = `unix:${socket}`;
  }
  return async () => {
    delete process.env.PULSE_SERVER;
    server.kill();
    await over;
    rmSync(folder, { recursive: true, force: true });
  };
}
