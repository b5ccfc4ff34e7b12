// A code block that follows `<!-- example: PATH -->` must be that file, which other tests run.

import assert from 'node:assert/strict';
import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { test } from 'node:test';

import { ROOT } from '../../scripts/lib/shell.js';

const API_PAGES = [
  'cobalt',
  'converter',
  'devices',
  'filters',
  'javascript',
  'levels',
  'oboe',
  'page',
  'playwright',
  'starboard',
  'streamers',
  'streams',
];
const PAGES = ['README.md', ...readdirSync(join(ROOT, 'docs')).map((name) => `docs/${name}`)].filter((path) =>
  path.endsWith('.md'),
);

const read = (path) => readFileSync(join(ROOT, path), 'utf8');

test('each API page starts with a whole example', () => {
  for (const name of API_PAGES) {
    assert.match(read(`docs/${name}.md`).split('```')[0], /<!-- example: \S+ -->\s+$/, name);
  }
});

test('each example in the manual is the same as its file', () => {
  for (const page of PAGES) {
    for (const [, path, code] of read(page).matchAll(/<!-- example: (\S+) -->\s+```\w*\n(.*?)```/gs)) {
      assert.equal(code, read(path), `${path} in ${page}`);
    }
  }
});

test('each link to a heading finds it', () => {
  const anchorsOf = (path) =>
    [...read(path).matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replaceAll(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = PAGES.flatMap((page) =>
    [...read(page).matchAll(/\]\(([\w./-]*)#([^)]+)\)/g)]
      .filter(([, file, anchor]) => {
        const path = file ? join(dirname(page), file) : page;
        return !existsSync(join(ROOT, path)) || !anchorsOf(path).includes(anchor);
      })
      .map(([link]) => `${page}: ${link}`),
  );
  assert.deepEqual(broken, []);
});
