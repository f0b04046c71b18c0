import { spawnSync } from 'node:child_process';
import { existsSync, readFileSync, statSync } from 'node:fs';
import { join } from 'node:path';

export const ROOT = join(import.meta.dirname, '..');

/** Runs an npm command in the project, and ends this process if it fails. */
export function npm(...args) {
  // npm is a batch file on Windows, so go through the script that npm itself names.
  const [command, ...first] = process.env.npm_execpath
    ? [process.execPath, process.env.npm_execpath]
    : ['npm'];
  const { status } = spawnSync(command, [...first, ...args], { cwd: ROOT, stdio: 'inherit' });
  if (status !== 0) process.exit(status ?? 1);
}

/** Installs the packages if they are missing or older than the lock file. */
export function install() {
  const installed = join(ROOT, 'node_modules/.package-lock.json');
  const stale = () =>
    statSync(installed).mtimeMs + 1000 < statSync(join(ROOT, 'package-lock.json')).mtimeMs;
  if (!existsSync(installed) || stale()) npm('ci', '--include=dev', '--no-audit', '--no-fund');
}

/** Electron's own binary, or null. Requiring the package would download it. */
export function electronBinary() {
  const folder = join(ROOT, 'node_modules/electron');
  if (!existsSync(join(folder, 'path.txt'))) return null;
  const binary = join(folder, 'dist', readFileSync(join(folder, 'path.txt'), 'utf8').trim());
  return existsSync(binary) ? binary : null;
}
