// Playwright gives every page of a stock Firefox a gesture as it loads. This drives one without, by speaking
// WebDriver BiDi itself.

import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';

import { expect } from '@playwright/test';
import WebSocket from 'ws';

export class BareFirefox {
  #profile = mkdtempSync(join(tmpdir(), 'sluice-firefox-'));
  #child;
  #exited;
  #output = '';

  constructor({ executablePath, firefoxUserPrefs }, env) {
    const prefs = Object.entries(firefoxUserPrefs).map(
      ([name, value]) => `user_pref("${name}", ${value});\n`,
    );
    writeFileSync(join(this.#profile, 'user.js'), prefs.join(''));
    const args = ['--headless', '--no-remote', '--remote-debugging-port=0', '--profile', this.#profile];
    this.#child = spawn(executablePath, args, {
      env: { ...process.env, ...env },
      stdio: ['ignore', 'ignore', 'pipe'],
    });
    this.#child.stderr.on('data', (text) => (this.#output += text));
    this.#exited = once(this.#child, 'exit');
  }

  async open(url) {
    await expect.poll(() => this.#output).toMatch(/ws:\S+\s/);
    const socket = new WebSocket(`${this.#output.match(/ws:\S+/)[0]}/session`);
    await once(socket, 'open');
    const lines = [];
    const waiting = [];
    socket.on('message', (data) => {
      const message = JSON.parse(data);
      if (message.type === 'event') {
        lines.push(message.params.text);
      } else {
        waiting[message.id](message);
      }
    });
    const send = async (method, params) => {
      const reply = await new Promise((resolve) =>
        socket.send(JSON.stringify({ id: waiting.push(resolve) - 1, method, params })),
      );
      expect(reply).toMatchObject({ type: 'success' });
      return reply.result;
    };

    await send('session.new', { capabilities: {} });
    await send('session.subscribe', { events: ['log.entryAdded'] });
    const { context } = await send('browsingContext.create', { type: 'tab' });
    await send('browsingContext.navigate', { context, url, wait: 'complete' });
    const click = (x, y) => {
      const actions = [
        { type: 'pointerMove', x, y },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ];
      return send('input.performActions', { context, actions: [{ type: 'pointer', id: 'mouse', actions }] });
    };
    return { lines, click };
  }

  async close() {
    this.#child.kill();
    await this.#exited;
    rmSync(this.#profile, { recursive: true, force: true, maxRetries: 5 });
  }
}
