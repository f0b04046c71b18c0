import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { delimiter, join } from 'node:path';
import { onTestFinished } from 'vitest';
import { runHere } from './in-process/run-here';

export const ROOT = join(import.meta.dirname, '../..');

export const fixture = (name) => join(ROOT, 'test/fixtures', name);

/** A folder that is removed when the test ends. */
export function scratch() {
  const folder = mkdtempSync(join(tmpdir(), 'sensorbench-'));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true, maxRetries: 5 }));
  return folder;
}

export function scratchFile(name, contents) {
  const path = join(scratch(), name);
  writeFileSync(path, contents);
  return path;
}

/** Starts the built command line, with a library of its own. */
export function start(...args) {
  const child = spawn(process.execPath, [join(ROOT, 'out/main/cli.js'), ...args.map(String)], {
    env: {
      ...process.env,
      SENSORBENCH_LIBRARY: scratch(),
      // A test must not ask this computer to stay awake.
      PATH: `${join(import.meta.dirname, 'stand-ins')}${delimiter}${process.env.PATH}`,
    },
  });
  const output = { stdout: '', stderr: '' };
  for (const stream of ['stdout', 'stderr']) {
    child[stream].setEncoding('utf8').on('data', (text) => (output[stream] += text));
  }
  const ended = once(child, 'close').then(([status]) => ({ status, ...output }));
  onTestFinished(async () => void (child.kill('SIGKILL'), await ended));
  return { child, output, ended };
}

export const runBuilt = (...args) => start(...args).ended;

/** These take signals or ports, and so need a process of their own. */
const LASTING = ['record', 'live', 'serve', 'ports', '--live'];

/** With BUILT=1, every command runs from the build. */
export const run = (...args) =>
  process.env.BUILT || args.some((word) => LASTING.includes(word))
    ? runBuilt(...args)
    : runHere(args.map(String));

/** The JSON of a command that must succeed. */
export async function json(...args) {
  const { status, stdout, stderr } = await run(...args, '--json');
  if (status !== 0) throw new Error(`Exit ${status}: ${stderr}`);
  return JSON.parse(stdout);
}

export async function serve(library = scratch()) {
  const { child, output, ended } = start('serve', '--json', '--library', library);
  await Promise.race([once(child.stdout, 'data'), ended]);
  if (!output.stdout) throw new Error(output.stderr);
  return { ...JSON.parse(output.stdout), child };
}
