// How often the Playwright kit's matchers fail on right sound and pass on wrong, for tones, speech and music.

import { execFileSync } from 'node:child_process';
import { readdirSync } from 'node:fs';
import { basename, join } from 'node:path';

import { DEVICE_RATE } from './lib/audio.js';
import { makeTones, normalise, makeTrials } from './lib/matcher-trials.js';
import { printTable } from './lib/report.js';
import { MUSIC, SPEECH } from './lib/speed-quality.js';
import { makeRandom } from './lib/traces.js';

const SEED = Number(process.env.SLUICE_SEED ?? 3);
const CLIP_SECONDS = 3;

const SENTENCES = [
  ['en-us', 'Your order has been placed, and it will arrive on Tuesday.'],
  ['en-gb', 'Turn left at the next junction. Then keep straight on.'],
  ['en-us+f3', 'Sorry, I did not catch that. Could you repeat it?'],
  ['de', 'Der Zug nach Hamburg hat heute zehn Minuten Verspätung.'],
  ['es+f2', 'Buenos días, ¿en qué puedo ayudarle esta mañana?'],
  ['fr', 'Il fera beau demain, avec quelques nuages le matin.'],
];

/** @type {(input: Uint8Array | undefined, ...args: string[]) => Buffer} */
const ffmpeg = (input, ...args) =>
  execFileSync('ffmpeg', ['-v', 'error', ...args, '-'], { input, maxBuffer: 2 ** 28 });

/** @type {(input: string | Uint8Array, sampleRate: number, ...args: string[]) => Float32Array} */
function decode(input, sampleRate, ...args) {
  const [bytes, path] = typeof input === 'string' ? [undefined, input] : [input, '-'];
  return new Float32Array(
    new Uint8Array(ffmpeg(bytes, '-i', path, ...args, '-ac', '1', '-ar', `${sampleRate}`, '-f', 'f32le'))
      .buffer,
  );
}

/** @type {(sampleRate: number, ...args: string[]) => import('./lib/matcher-trials.js').Codec} */
const codec =
  (sampleRate, ...args) =>
  (samples) => {
    const file = ffmpeg(
      new Uint8Array(samples.buffer),
      '-f',
      'f32le',
      '-ar',
      `${DEVICE_RATE}`,
      '-i',
      '-',
      '-ar',
      `${sampleRate}`,
      ...args,
    );
    return { sampleRate, channels: [decode(file, sampleRate)] };
  };

const CODECS = {
  'as MP3 at 64 kb/s': codec(44100, '-b:a', '64k', '-f', 'mp3'),
  'as AAC at 64 kb/s': codec(48000, '-b:a', '64k', '-f', 'adts'),
  'as Opus at 24 kb/s': codec(48000, '-b:a', '24k', '-f', 'opus'),
  'at 16 kHz': codec(16000, '-f', 'wav'),
};

/** @type {(name: string, input: string | Uint8Array) => import('./lib/matcher-trials.js').Clip} */
const clipOf = (name, input) => ({
  name,
  samples: normalise(decode(input, DEVICE_RATE, '-t', `${CLIP_SECONDS}`)),
});

/** @type {(folder: string, pattern: RegExp) => import('./lib/matcher-trials.js').Clip[]} */
const clipsIn = (folder, pattern) =>
  readdirSync(folder, { recursive: true })
    .map(String)
    .filter((name) => pattern.test(name))
    .sort()
    .map((name) => clipOf(basename(name), join(folder, name)));

/** @returns {import('./lib/report.js').Figures} */
export default function benchMatchers() {
  const random = makeRandom(SEED);
  const spoken = SENTENCES.map(([voice, words]) =>
    clipOf(`eSpeak NG in ${voice}`, execFileSync('espeak-ng', ['-v', voice, '--stdout', words])),
  );
  const kinds = {
    Tones: makeTones(random, 20),
    Speech: [...clipsIn(SPEECH, /^(cards|librivox)\/.*\.wav$/), ...spoken],
    Music: clipsIn(MUSIC, /^(ambi_(choir|drone|glass|piano)|guit_|loop_)/),
  };
  const outcomes = Object.entries(kinds).flatMap(([kind, clips]) =>
    clips.flatMap((clip, index) =>
      makeTrials(clip, clips[(index + 1) % clips.length], CODECS, random).map(
        ({ matcher, what, isRight, judge }) => ({ kind, matcher, what, isRight, verdict: judge() }),
      ),
    ),
  );
  const errors = outcomes.filter(({ isRight, verdict }) => isRight !== verdict.pass);
  for (const { matcher, what, isRight, verdict } of errors) {
    console.log(`${isRight ? 'False alarm' : 'Miss'} of ${matcher}: ${what}: ${verdict.found}`);
  }

  /** @type {(facts: object) => string} */
  const tally = (facts) =>
    [errors, outcomes]
      .map(
        (all) =>
          all.filter((outcome) =>
            Object.entries(facts).every(([key, value]) => Reflect.get(outcome, key) === value),
          ).length,
      )
      .join(' of ');
  for (const [heading, isRight] of Object.entries({ 'False alarms': true, Misses: false })) {
    console.log();
    printTable(
      [...new Set(outcomes.map(({ matcher }) => matcher))].map((matcher) => ({
        [heading]: `\`${matcher}\``,
        ...Object.fromEntries(Object.keys(kinds).map((kind) => [kind, tally({ matcher, kind, isRight })])),
      })),
    );
  }
  const falseAlarms = errors.filter(({ isRight }) => isRight).length;
  return {
    matcherTrials: outcomes.length,
    matcherFalseAlarms: falseAlarms,
    matcherMisses: errors.length - falseAlarms,
  };
}
