import { existsSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { filesUnder } from '../runner/features.js';
import { vocabulary, wordingOf } from '../steps/define.js';
import '../steps/generic.js';
import { ROOT, start } from './support/bench.js';

test('the schema and the generated docs match the source', async () => {
  expect(
    await start(process.execPath, ['--import', 'tsx', 'scripts/generate.ts', '--check'], { cwd: ROOT }).done,
  ).toMatchObject({ code: 0, stderr: '' });
});

test('the manual lists every shipped step', () => {
  const manual = readFileSync(join(ROOT, 'docs/steps.md'), 'utf8');
  expect(
    vocabulary
      .filter(({ isUnlisted }) => !isUnlisted)
      .map(({ pattern }) => wordingOf(pattern))
      .filter((pattern) => !manual.includes(pattern)),
  ).toEqual([]);
  expect(vocabulary.length).toBeGreaterThan(100);
});

test('every link in the manual leads to a file, and to a heading in it', () => {
  const pages = [
    join(ROOT, 'README.md'),
    ...filesUnder(join(ROOT, 'docs')).filter((file) => /(?<!api)\.md$/.test(file)),
  ];
  const anchorsOf = (file) =>
    [...readFileSync(file, 'utf8').matchAll(/^#+ (.*)/gm)].map(([, title]) =>
      title
        .toLowerCase()
        .replace(/[^\w -]/g, '')
        .replaceAll(' ', '-'),
    );
  const broken = pages.flatMap((page) =>
    [...readFileSync(page, 'utf8').matchAll(/\]\(([^#):]*)(?:#([^)]*))?\)/g)].flatMap(
      ([link, path, anchor]) => {
        const file = path ? join(dirname(page), path) : page;
        return existsSync(file) && (!anchor || anchorsOf(file).includes(anchor)) ? [] : `${page}: ${link}`;
      },
    ),
  );
  expect(broken).toEqual([]);
});
