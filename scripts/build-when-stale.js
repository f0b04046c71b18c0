import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { existsSync, mkdirSync, readdirSync, readFileSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { ROOT } from './set-up.js';

const FOLDERS = ['src', 'resources'];
const FILES = ['package.json', 'package-lock.json', 'electron.vite.config.ts'];
const STAMP = join(ROOT, 'node_modules/.cache/sensorbench-build');

function fingerprint() {
  const inside = (folder) =>
    readdirSync(join(ROOT, folder), { recursive: true }).map((entry) => join(folder, entry));
  const hash = createHash('sha1');
  // The build itself too, which another command may have replaced or removed.
  for (const path of [
    ...FILES,
    ...FOLDERS.flatMap(inside),
    'out/main/cli.js',
    'out/renderer/index.html',
  ]) {
    const { size, mtimeMs } = statSync(join(ROOT, path), { throwIfNoEntry: false }) ?? {};
    hash.update(`${path} ${size} ${mtimeMs}\n`);
  }
  return hash.digest('hex');
}

export function buildWhenStale() {
  if (existsSync(STAMP) && readFileSync(STAMP, 'utf8') === fingerprint()) return;
  const builder = join(ROOT, 'node_modules/electron-vite/bin/electron-vite.js');
  // Vitest sets NODE_ENV to "test", which would make another build than users get.
  const env = { ...process.env, NODE_ENV: 'production' };
  const { status } = spawnSync(process.execPath, [builder, 'build', '--logLevel', 'warn'], {
    cwd: ROOT,
    stdio: 'inherit',
    env,
  });
  if (status !== 0) throw new Error('The build failed.');
  mkdirSync(join(STAMP, '..'), { recursive: true });
  writeFileSync(STAMP, fingerprint());
}
