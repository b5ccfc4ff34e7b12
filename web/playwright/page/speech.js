// The operating system speaks for speechSynthesis, where no script can hear it. So the test is told that it is speaking.

import { afterCall } from './intercept.js';
import { Source } from './source.js';

const REASON = 'the system speaks it, outside the page. Replace speechSynthesis.speak() in an init script';

export function watchSpeech() {
  const source = new Source({ getName: () => 'speechSynthesis', refresh() {} });
  afterCall(globalThis.SpeechSynthesis?.prototype, 'speak', (synthesis, [utterance]) => {
    if (utterance.text && utterance.volume > 0) {
      source.setState('unhearable', REASON);
      for (const type of ['end', 'error']) {
        utterance.addEventListener(type, () => synthesis.pending || source.setState('idle'));
      }
    }
  });
  afterCall(globalThis.SpeechSynthesis?.prototype, 'cancel', () => source.setState('idle'));
}
