// Playwright cannot drive Debian's WebKit. This speaks W3C WebDriver to it, and offers the small part of Playwright's
// Browser and Page that the tests tagged @webkit use. It has one page at a time.

import { execFileSync, spawn } from 'node:child_process';
import { EventEmitter, once } from 'node:events';
import { existsSync } from 'node:fs';
import { createServer } from 'node:http';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';

import { expect } from '@playwright/test';
import { WebSocketServer } from 'ws';

async function listen(server) {
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return server.address().port;
}

/**
 * This runs in each frame. WebDriver has no events, and WebKit's at times never answers a script that it runs while a
 * microphone opens. So both go through a WebSocket.
 */
function connectToTest() {
  const socket = new WebSocket(`ws://${location.host}/${window === window.top ? 'top' : 'frame'}`);
  const opened = new Promise((resolve) => (socket.onopen = resolve));
  const report = (type, message) => opened.then(() => socket.send(JSON.stringify({ type, message })));
  for (const name of ['log', 'warn', 'error']) {
    console[name] = (...args) => report('console', args.join(' '));
  }
  window.addEventListener('error', ({ message }) => report('pageerror', message));
  window.addEventListener('unhandledrejection', ({ reason }) => report('pageerror', String(reason)));
  window.callBinding = (name, argument) => report('binding', { name, argument });
  socket.onmessage = ({ data }) => {
    const { id, script } = JSON.parse(data);
    (0, eval)(script).then(
      (value) => report(`result ${id}`, { value }),
      (error) => report(`result ${id}`, { error: String(error) }),
    );
  };
}

class WebKitPage extends EventEmitter {
  #send;
  #initScripts = [`(${connectToTest})();`];
  #origin;
  #socket;
  #callCount = 0;
  /** WebDriver has no init scripts either, so pages come through this proxy, which puts them in. */
  #proxy = createServer((request, response) =>
    this.#forward(request, response).catch(() => response.destroy()),
  );

  mouse = {
    click: (x, y) => {
      const actions = [
        { type: 'pointerMove', x, y },
        { type: 'pointerDown', button: 0 },
        { type: 'pointerUp', button: 0 },
      ];
      return this.#send('/actions', { actions: [{ type: 'pointer', id: 'mouse', actions }] });
    },
  };

  constructor(send) {
    super();
    this.#send = send;
    new WebSocketServer({ server: this.#proxy }).on('connection', (socket, { url }) => {
      socket.on('error', () => {}); // A page that is left may break off.
      socket.on('message', (data) => {
        const { type, message } = JSON.parse(data);
        this.emit(type, { message, text: () => message });
      });
      this.emit(url, socket);
    });
  }

  async #forward(request, response) {
    const reply = await fetch(this.#origin + request.url);
    let body = Buffer.from(await reply.arrayBuffer());
    if (reply.headers.get('content-type').startsWith('text/html')) {
      body = String(body).replace(
        /^<!doctype html>/,
        (start) => `${start}<script>${this.#initScripts.join('')}</script>`,
      );
    }
    const headers = [...reply.headers].filter(([name]) => /^(content-type|cache|cross-origin)/.test(name));
    response.writeHead(reply.status, Object.fromEntries(headers)).end(body);
  }

  async addInitScript(script, argument) {
    this.#initScripts.push(typeof script === 'string' ? script : `(${script})(${JSON.stringify(argument)});`);
  }

  /** The page gets no answer. */
  async exposeBinding(name, callback) {
    await this.addInitScript((key) => (window[key] = (argument) => window.callBinding(key, argument)), name);
    this.on('binding', ({ message }) => message.name === name && callback({ frame: this }, message.argument));
  }

  // The page stands in for its own frame, context and browser.
  mainFrame = () => this;
  frames = () => [this];
  context = () => this;
  browser = () => this;
  url = () => this.#origin ?? 'about:blank';
  isClosed = () => false;

  async goto(address) {
    const url = new URL(address);
    this.#origin = url.origin;
    url.port = this.#proxy.listening ? this.#proxy.address().port : await listen(this.#proxy);
    [[this.#socket]] = await Promise.all([once(this, '/top'), this.#send('/url', { url: url.href })]);
  }

  /** Unlike Playwright's, this is no gesture, and a string is the body of a function. */
  async evaluate(action, argument) {
    const call = typeof action === 'string' ? action : `return (${action})(${JSON.stringify(argument)})`;
    if (!this.#socket) {
      return this.#send('/execute/sync', { script: call, args: [] });
    }
    const id = this.#callCount++;
    this.#socket.send(JSON.stringify({ id, script: `(async () => { ${call} })()` }));
    const [{ message }] = await once(this, `result ${id}`);
    if (message.error) {
      throw new Error(message.error);
    }
    return message.value;
  }

  async waitForFunction(condition) {
    await expect
      .poll(() => this.evaluate(`return Boolean((${condition})())`), { intervals: [50] })
      .toBe(true);
  }

  /** Only the role `button` is ever asked for, and it is also the element's name. */
  getByRole(role) {
    const click = async () => {
      const [id] = Object.values(await this.#send('/element', { using: 'css selector', value: role }));
      await this.#send(`/element/${id}/click`, {});
    };
    return { click };
  }

  async close() {
    if (this.#proxy.listening) {
      await this.#send('/url', { url: 'about:blank' });
      this.#socket?.terminate();
      this.#proxy.close().closeAllConnections();
    }
  }
}

function buildSteadySink() {
  const library = join(process.env.SLUICE_BUILD_FOLDER, 'steady-sink.so');
  if (!existsSync(library)) {
    execFileSync('cc', [
      '-shared',
      '-fPIC',
      '-o',
      library,
      fileURLToPath(new URL('steady-sink.c', import.meta.url)),
    ]);
  }
  return library;
}

export class WebKit {
  #children = [];
  #url;

  #spawn(command, args, options) {
    const child = spawn(command, args, { detached: true, ...options });
    this.#children.unshift({ child, exited: once(child, 'exit') });
    return child;
  }

  async #send(path, body) {
    const reply = await fetch(this.#url + path, { method: 'POST', body: JSON.stringify(body) });
    const { value } = await reply.json();
    if (!reply.ok) {
      throw new Error(`WebKit: ${value.error}: ${value.message}`);
    }
    return value;
  }

  /** `env` points it at a sound server. It has no headless mode, so it gets a screen of its own. */
  async launch(env, hasSharedArrayBuffer) {
    const screen = this.#spawn(
      'Xvfb',
      ['-displayfd', '1', '-nolisten', 'tcp', '-screen', '0', '1024x768x24'],
      {
        stdio: ['ignore', 'pipe', 'ignore'],
      },
    );
    const [display] = await once(screen.stdout, 'data');
    const finder = createServer();
    const port = await listen(finder);
    await once(finder.close(), 'close');
    this.#spawn('WebKitWebDriver', [`--port=${port}`], {
      stdio: 'ignore',
      env: {
        ...env,
        DISPLAY: `:${Number(display)}`,
        GDK_BACKEND: 'x11',
        JSC_useSharedArrayBuffer: `${Number(hasSharedArrayBuffer)}`,
        LD_PRELOAD: buildSteadySink(),
        WEBKIT_DISABLE_COMPOSITING_MODE: '1',
        // Its sandbox would hide the private sound server, and cannot start in a container. It loads only our pages.
        WEBKIT_DISABLE_SANDBOX_THIS_IS_DANGEROUS: '1',
      },
    });
    this.#url = `http://127.0.0.1:${port}`;
    await expect
      .poll(() => fetch(`${this.#url}/status`).then(Boolean, () => false), { intervals: [50] })
      .toBe(true);
    const { sessionId } = await this.#send('/session', { capabilities: {} });
    this.#url += `/session/${sessionId}`;
  }

  async newContext() {
    const page = new WebKitPage((...args) => this.#send(...args));
    return { newPage: async () => page, close: () => page.close() };
  }

  async close() {
    for (const { child, exited } of this.#children) {
      process.kill(-child.pid); // The driver's group holds the browser too.
      await exited;
    }
  }
}
