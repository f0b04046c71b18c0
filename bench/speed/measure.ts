/** Runs and times programs, and prints each result beside its aim. */
import { spawnSync } from 'node:child_process';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { median } from '#shared/base/numerics/statistics';

export const ROUNDS = Number(process.env.ROUNDS ?? 3);
export const PYTHON = process.env.PYTHON ?? 'python3';
export const CLI = join(import.meta.dirname, '../../out/main/cli.js');

const folder = mkdtempSync(join(tmpdir(), 'sensorbench-'));
process.on('exit', () => rmSync(folder, { recursive: true }));
process.on('SIGINT', () => process.exit(1));
export const scratch = (name: string): string => join(folder, name);

// Extra certificates double the time of any Node start, which would flatter ours.
delete process.env.NODE_EXTRA_CA_CERTS;

export function timed(command: string, ...args: (string | number)[]) {
  const started = performance.now();
  const { status, stdout, stderr, error } = spawnSync(command, args.map(String), {
    encoding: 'utf8',
    maxBuffer: 1e9,
  });
  if (status !== 0) throw new Error(`${command} ${args.join(' ')}\n${error ?? stderr}`);
  return { seconds: (performance.now() - started) / 1000, stdout, stderr };
}

function withJson(run: ReturnType<typeof timed>) {
  return { seconds: run.seconds, ...JSON.parse(run.stdout) };
}

export const sensorbench = (...args: (string | number)[]) =>
  withJson(timed(process.execPath, CLI, ...args, '--json'));
export const numpy = (script: string, ...args: (string | number)[]) =>
  withJson(timed(PYTHON, join(import.meta.dirname, 'numpy', script), ...args));

/** The median of each figure. A round takes them all in turn, so that a busy moment weighs on each alike. */
export function medians<Name extends string>(
  round: () => Record<Name, number>,
  rounds = ROUNDS,
): Record<Name, number> {
  const all = Array.from({ length: rounds }, round);
  const names = Object.keys(all[0]) as Name[];
  return Object.fromEntries(
    names.map((name) => [name, median(all.map((each) => each[name]))]),
  ) as Record<Name, number>;
}

/** A faster wrong answer counts for nothing. */
export function agree(what: string, ours: number[], theirs: number[], tolerances: number[]): void {
  if (ours.every((value, i) => Math.abs(value - theirs[i]) <= tolerances[i])) return;
  throw new Error(`${what} differs from its baseline: ${ours} against ${theirs}`);
}

type Aim = { least: number } | { most: number };

export function report(what: string, over: number, under: number, unit: string, aim: Aim): void {
  const ratio = over / under;
  const [words, met] =
    'least' in aim ? [`≥ ${aim.least}`, ratio >= aim.least] : [`≤ ${aim.most}`, ratio <= aim.most];
  const figures = `${Number(over.toPrecision(3))} / ${Number(under.toPrecision(3))} ${unit}`;
  console.log(
    what.padEnd(52),
    ratio.toFixed(2).padStart(7),
    words.padEnd(6),
    (met ? 'met' : 'NOT MET').padEnd(8),
    figures,
  );
}
