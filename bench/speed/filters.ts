import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { agree, medians, numpy, report, scratch, sensorbench } from './measure';
import { packageEkf, packageKf } from './package-filters';

/** The baselines' steps are timed on this many rows, and ours on enough for the compiler's warm-up not to count. */
const [SHORT, LONG] = [20_000, 1_000_000];

/** A log of inputs and measurements, with no truth. */
function simulated(model: 'fred' | 'cable-car', rows: number): string {
  const path = scratch(`${model}-${rows}.csv`);
  if (existsSync(path)) return path;
  const [scenario, rateHz, columns] = model === 'fred' ? ['shuttle', 10, 4] : ['swing', 1000, 5];
  sensorbench(
    'simulate',
    model,
    '--scenario',
    scenario,
    '--duration',
    (rows - 1) / rateHz,
    '--out',
    path,
  );
  const lines = readFileSync(path, 'utf8').trim().split('\n');
  const printed = (cell: string): string =>
    /^-?\d/.test(cell) ? String(Number(Number(cell).toFixed(4))) : cell;
  writeFileSync(path, lines.map((line) => `${line.split(',', columns).map(printed)}\n`).join(''));
  return path;
}

function ours(model: string, path: string, ...options: (string | number)[]) {
  const { seconds, states, microsecondsPerStep } = sensorbench(
    'estimate',
    model,
    path,
    '--filter',
    ...options,
  );
  const each = (field: string): number[] =>
    states.map((state: Record<string, number>) => state[field]);
  return { seconds, stepS: microsecondsPerStep / 1e6, final: each('final'), std: each('finalStd') };
}

const perStep = (what: string, theirsS: number, oursS: number, least = 30): void =>
  report(what, 1e6 * theirsS, 1e6 * oursS, 'µs', { least });

export function kf(): void {
  const [path, tenth, matrices] = [
    simulated('fred', LONG),
    simulated('fred', LONG / 10),
    scratch('fred.json'),
  ];
  const steady = sensorbench('steady-state', 'fred');
  writeFileSync(matrices, JSON.stringify(steady));
  const times = medians(() => {
    const [own, theirs] = [ours('fred', path, 'kf'), numpy('fred.py', path, matrices)];
    const [short, packaged] = [ours('fred', tenth, 'kf'), packageKf(tenth, LONG / 10, steady)];
    agree(
      'The KF',
      [...own.final, ...short.final],
      [...theirs.final, ...packaged.final],
      [1e-6, 1e-6, 1e-6, 1e-6],
    );
    return {
      own: own.seconds,
      tenth: short.seconds,
      numpy: theirs.seconds,
      step: own.stepS,
      numpyStep: theirs.stepS,
      packageStep: packaged.stepS,
    };
  });
  report('estimate fred, a million rows: NumPy over ours', times.numpy, times.own, 's', {
    least: 12,
  });
  report('estimate fred: a million rows over 100,000', times.own, times.tenth, 's', { most: 12 });
  perStep('KF step: NumPy over ours', times.numpyStep, times.step);
  perStep('KF step: kalman-filter over ours', times.packageStep, times.step);
}

export function nonlinear(): void {
  const [short, long] = [simulated('cable-car', SHORT), simulated('cable-car', LONG)];
  for (const kind of ['ekf', 'ukf']) {
    const { final, std } = ours('cable-car', short, kind);
    const checked = (theirs: { final: number[]; stepS: number }): number => {
      agree(`The ${kind}`, final, theirs.final, std);
      return theirs.stepS;
    };
    const times = medians(() => ({
      own: ours('cable-car', long, kind).stepS,
      numpy: checked(numpy('cable_car.py', short, kind)),
      packaged: kind === 'ekf' ? checked(packageEkf(short, SHORT)) : NaN,
    }));
    perStep(`${kind.toUpperCase()} step, four states: NumPy over ours`, times.numpy, times.own);
    if (kind === 'ekf')
      perStep('EKF step, four states: kalman-filter over ours', times.packaged, times.own);
  }
}

export function pf(): void {
  const [path, particles] = [simulated('cable-car', 3000), 10_000];
  const times = medians(() => {
    const [own, theirs] = [
      ours('cable-car', path, 'pf', '--particles', particles),
      numpy('cable_car.py', path, 'pf', particles),
    ];
    agree('The PF', own.final, theirs.final, own.std);
    return { own: own.stepS, numpy: theirs.stepS };
  });
  perStep('PF step, 10,000 particles: NumPy over ours', times.numpy, times.own, 1);
}
