import { mkdirSync, readdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { ESLint } from 'eslint';
import { expect, test } from 'vitest';
import config from '../eslint.config.js';
import { ROOT, scratch } from './support/cli';

/** What the project's own ESLint settings say of a small tree under src/shared. */
async function complaints(files) {
  const cwd = scratch();
  for (const [name, text] of Object.entries(files)) {
    const path = join(cwd, 'src/shared', `${name}.ts`);
    mkdirSync(dirname(path), { recursive: true });
    writeFileSync(path, text);
  }
  const results = await new ESLint({
    cwd,
    overrideConfigFile: true,
    overrideConfig: config,
  }).lintFiles('src');
  return results.flatMap(({ messages }) => messages.map(({ message }) => message)).join('\n');
}

const LEAF = 'export type T = 1;';
const using = (path) => `import type { T as U } from '${path}';\nexport type T = U;`;

test.each([
  ['an import down the layers', { 'data/a': using('#shared/base/b'), 'base/b': LEAF }, /^$/],
  [
    'an import up the layers',
    { 'base/a': using('../data/b'), 'data/b': LEAF },
    /"base" knows nothing of "data"/,
  ],
  [
    'an import between export and live',
    { 'live/a': using('#shared/export/b'), 'export/b': LEAF },
    /knows nothing/,
  ],
  ['a folder that is no layer', { 'utils/a': LEAF }, /Put this in a layer/],
  [
    'a circle of files',
    { 'base/a': using('./b'), 'base/b': using('./c'), 'base/c': using('./a') },
    /a.ts → b.ts → c.ts → a.ts/,
  ],
  [
    'a circle of folders, with none of files',
    {
      'data/x/p/a': using('../q/b'),
      'data/x/q/b': LEAF,
      'data/x/q/c': using('../p/d'),
      'data/x/p/d': LEAF,
    },
    /circle in src\/shared\/data\/x: p → q → p/,
  ],
  ['a barrel', { 'base/index': "export * from './a';", 'base/a': LEAF }, /where it is declared/],
  [
    'a flag in the core',
    { 'base/a': 'export const a = `Give ${1} (--rate HZ).`;' },
    /names no flag/,
  ],
])('the linter judges %s', async (_, files, expected) => {
  expect(await complaints(files)).toMatch(expected);
});

const foldersOf = (top) => {
  const sizes = new Map();
  for (const entry of readdirSync(join(ROOT, top), { recursive: true, withFileTypes: true })) {
    const folder = (entry.parentPath ?? entry.path)
      .slice(join(ROOT, top).length)
      .replaceAll('\\', '/');
    sizes.set(folder, (sizes.get(folder) ?? 0) + Number(entry.isFile()));
  }
  return sizes;
};

test('no folder but the commands has more than 24 files, and the tests mirror the source', () => {
  const source = foldersOf('src');
  expect(
    [...source].filter(([folder, files]) => files > 24 && folder !== '/main/cli/commands'),
  ).toEqual([]);
  expect(
    [...foldersOf('test').keys()].filter(
      (folder) => !source.has(folder) && !/^\/(?:fixtures|support)/.test(folder),
    ),
  ).toEqual([]);
});
