/** The same filters on the npm package kalman-filter. Each gives its last estimate and the seconds of a step. */
import { readFileSync } from 'node:fs';
import kalman from 'kalman-filter';

type Rows = number[][];
type Estimate = { mean: Rows };

const column = (values: number[]): Rows => values.map((value) => [value]);
const diagonal = (values: number[]): Rows =>
  values.map((value, i) => values.map((_, j) => (i === j ? value : 0)));

const rowsOf = (path: string, count: number): Rows =>
  readFileSync(path, 'utf8')
    .trim()
    .split('\n', count + 1)
    .slice(1)
    .map((line) => line.split(',').map(parseFloat));

function run(options: object, rows: Rows, before: (row: number) => number[]) {
  const filter = new kalman.KalmanFilter(options);
  let estimate: Estimate | null = null;
  const started = performance.now();
  for (let row = 0; row < rows.length; row++)
    estimate = filter.filter({ previousCorrected: estimate, observation: before(row) });
  return {
    final: estimate?.mean.flat() ?? [],
    stepS: (performance.now() - started) / 1000 / rows.length,
  };
}

export function packageKf(path: string, count: number, { F, G, H, Q, R }: Record<string, Rows>) {
  const rows = rowsOf(path, count);
  let pwm = 0;
  const dynamic = {
    dimension: 2,
    transition: F,
    covariance: Q,
    constant: () => G.map(([gain]) => [gain * pwm]),
    init: { mean: column([202, 0]), covariance: diagonal([66 ** 2, 0.71471 ** 2]) },
  };
  return run(
    { dynamic, observation: { dimension: 2, stateProjection: H, covariance: R } },
    rows,
    (row) => {
      pwm = rows[row - 1]?.[1] ?? 0;
      return rows[row].slice(2, 4);
    },
  );
}

const [M, J, c, L, r, a, g, h] = [2000, 2800, 20, 3, 0.1, 1.1, 9.81, 1e-3];
/** The variance that stands for a sensor with no sample. */
const ABSENT = 1e12;

/** The package has no UKF. Its EKF gets Euler's Jacobian, which is cheaper than ours. */
export function packageEkf(path: string, count: number) {
  const rows = rowsOf(path, count);
  let [force, ranged] = [0, true];
  const rates = ([, theta, v, omega]: number[]): number[] => {
    const friction = c * (v - a * omega * Math.cos(theta));
    const torque = (friction * a - force * L) * Math.cos(theta) - M * g * a * Math.sin(theta);
    return [v, omega, (force - friction) / M, torque / J];
  };
  const along = (x: number[], k: number[], step: number): number[] =>
    x.map((value, i) => value + step * k[i]);
  const dynamic = {
    dimension: 4,
    init: { mean: column([0, 0, 0, 0]), covariance: diagonal([1, 0.04, 0.25, 0.04]) },
    covariance: diagonal([0, 0, ((10 * h) / M) ** 2, ((10 * h * L) / J) ** 2]),
    fn({ previousCorrected }: { previousCorrected: Estimate }): Rows {
      const x = previousCorrected.mean.flat();
      const k1 = rates(x);
      const k2 = rates(along(x, k1, h / 2));
      const k3 = rates(along(x, k2, h / 2));
      const k4 = rates(along(x, k3, h));
      return column(x.map((value, i) => value + (h / 6) * (k1[i] + 2 * (k2[i] + k3[i]) + k4[i])));
    },
    transition({ previousCorrected }: { previousCorrected: Estimate }): Rows {
      const cos = Math.cos(previousCorrected.mean[1][0]);
      return [
        [1, 0, h, 0],
        [0, 1, 0, h],
        [0, 0, 1 - (h * c) / M, (h * c * a * cos) / M],
        [0, (-h * M * g * a * cos) / J, (h * c * a * cos) / J, 1 - (h * c * (a * cos) ** 2) / J],
      ];
    },
  };
  const observation = {
    dimension: 3,
    covariance: () => diagonal([ranged ? 1 / 3 : ABSENT, 0.1 / 3, 1 / 3]),
    fn({ predicted }: { predicted: Estimate }): Rows {
      const [x, theta, v, omega] = predicted.mean.flat();
      return column([
        x - a * Math.sin(theta),
        (a - L) * Math.sin(theta),
        (v - a * omega * Math.cos(theta)) / r,
      ]);
    },
    stateProjection({ predicted }: { predicted: Estimate }): Rows {
      const [, theta, , omega] = predicted.mean.flat();
      const cos = Math.cos(theta);
      return [
        [1, -a * cos, 0, 0],
        [0, (a - L) * cos, 0, 0],
        [0, (a * omega * Math.sin(theta)) / r, 1 / r, (-a * cos) / r],
      ];
    },
  };
  return run({ dynamic, observation }, rows, (row) => {
    [force, ranged] = [rows[row - 1]?.[1] ?? 0, !Number.isNaN(rows[row][2])];
    return rows[row].slice(2, 5).map((value) => value || 0);
  });
}
