import { openInput } from 'sluice-audio';

import { find, messageOf, say } from './dom.js';

const button = find('record', HTMLButtonElement);
const link = find('download', HTMLAnchorElement);

/** @type {import('sluice-audio').Input | null} */
let input = null;

async function record() {
  button.disabled = true;
  try {
    input = await openInput({ sampleRate: 48000, channels: 1, format: 's16' });
    say('record', 'Stop');
    say('record-note', 'Recording…');
    button.disabled = false;
    button.focus();
    const wav = await input.toWav();
    URL.revokeObjectURL(link.href);
    Object.assign(link, { href: URL.createObjectURL(wav), hidden: false });
    say('record-note', `${(wav.size / 96000).toFixed(1)} seconds, kept on this device.`);
  } catch (error) {
    say('record-note', `Nothing was recorded: ${messageOf(error)}.`);
  }
  input = null;
  button.disabled = false;
  say('record', 'Record');
}

export function setUpRecorderPanel() {
  button.addEventListener('click', () => (input ? input.close() : record()));
}
