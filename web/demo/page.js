import { find, say } from './dom.js';
import { setUpPlayerPanel } from './player-panel.js';
import { setUpPlaylistPanel } from './playlist-panel.js';
import { setUpRecorderPanel } from './recorder-panel.js';
import { setUpSpeechPanel } from './speech-panel.js';
import { setUpTonePanel } from './tone-panel.js';

find('freeze', HTMLButtonElement).addEventListener('click', () => {
  say('freeze', 'Frozen…');
  // The delay lets the browser paint that label first.
  setTimeout(() => {
    for (const end = performance.now() + 2000; performance.now() < end;) {
      // The main thread does nothing else.
    }
    say('freeze', 'Freeze the page for 2 s');
  }, 50);
});

setUpPlayerPanel();
setUpPlaylistPanel();
setUpRecorderPanel();
setUpSpeechPanel();
setUpTonePanel();
