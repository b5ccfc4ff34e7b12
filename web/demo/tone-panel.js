// A panel like the first screen of Oboe's hello-oboe sample. It controls the C program in tone.c.

import { find, messageOf, say } from './dom.js';

/** @typedef {Record<string, (...args: unknown[]) => number> & { UTF8ToString(address: number): string }} Program */

const [api, device, channels, bursts] = ['api', 'device', 'channels', 'bursts'].map((id) =>
  find(id, HTMLSelectElement),
);
const pad = find('pad', HTMLButtonElement);

/** @param {Program} program */
function listOutputs(program) {
  const options = Array.from(
    { length: program._device_count() },
    (_, index) =>
      new Option(program.UTF8ToString(program._device_name(index)), `${program._device_id(index)}`),
  ).filter((option) => option.value !== '0');
  if (options.map(({ value }) => value).join() !== [...device.options].map(({ value }) => value).join()) {
    const chosen = device.value;
    device.replaceChildren(...options);
    device.value = options.some(({ value }) => value === chosen) ? chosen : options[0].value;
  }
}

/** @param {Program} program */
function wire(program) {
  let isOpen = false;
  let opening = Promise.resolve();
  const reopen = () => {
    isOpen = true;
    bursts.disabled = api.value === '1'; // A callback on the audio thread has no buffer.
    opening = opening.then(async () => {
      while (!program._tone_close()) {
        await new Promise((resolve) => setTimeout(resolve, 5));
      }
      isOpen = Boolean(
        program._tone_open(...[api, device, channels, bursts].map(({ value }) => Number(value))),
      );
      say('tone-problem', isOpen ? '' : program.UTF8ToString(program._tone_error()));
    });
  };
  /** @param {boolean} holds */
  const hold = (holds) => {
    if (holds && !isOpen) {
      reopen();
    }
    program._tone_hold(holds);
    pad.setAttribute('aria-pressed', `${holds}`);
  };

  [api, device, channels, bursts].forEach((select) => select.addEventListener('change', reopen));
  pad.addEventListener('pointerdown', () => hold(true));
  pad.addEventListener('keydown', ({ key }) => (key === ' ' || key === 'Enter') && hold(true));
  pad.addEventListener('contextmenu', (event) => event.preventDefault());
  for (const type of ['pointerup', 'pointerleave', 'pointercancel', 'keyup', 'blur']) {
    pad.addEventListener(type, () => hold(false));
  }
  listOutputs(program);
  setInterval(() => {
    listOutputs(program);
    const latency = program._tone_latency_ms();
    say('latency', latency < 0 ? '–' : `${latency.toFixed(0)} ms`);
    const failure = isOpen ? program.UTF8ToString(program._tone_error()) : '';
    if (failure) {
      isOpen = false;
      say('tone-problem', failure);
    }
  }, 250);
  find('tone-controls', HTMLFieldSetElement).disabled = false;
}

export async function setUpTonePanel() {
  // Without isolation there are no threads, and so no blocking write.
  const path = crossOriginIsolated ? 'tone.js' : 'unthreaded/tone.js';
  api.options[2].disabled = !crossOriginIsolated;
  try {
    const { default: createTone } = await import(new URL(path, location.href).href);
    wire(await createTone());
  } catch (error) {
    say('tone-problem', `The C program did not load: ${messageOf(error)}`);
  }
}
