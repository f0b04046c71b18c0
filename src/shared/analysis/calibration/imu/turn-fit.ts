/** A gyroscope's matrix: integrated through each turn, it must carry gravity from one pose to the next. */
import { fitNonlinear, squares, standardErrors } from '#shared/base/numerics/least-squares';
import { maxBy, median } from '#shared/base/numerics/statistics';

export interface Turn {
  /** The direction of gravity before and after. */
  from: number[];
  to: number[];
  /** (raw − bias)·dt for each step, as x, y and z in turn. */
  steps: Float64Array;
}

export interface TurnFit {
  matrix: number[][];
  matrixErrors: number[][];
  /** By how far each turn misses, in rad. */
  misses: number[];
}

const IDENTITY = [1, 0, 0, 0, 1, 0, 0, 0, 1];
/** The first guess at the scale is tried at these ratios, since a wrong one is a valley of its own. */
const SCALE_RATIOS = Array.from({ length: 41 }, (_, i) => 2 ** ((i - 20) / 10));

/** dg/dt = −ω × g, by Rodrigues's formula to second order in each step. */
function miss({ from, to, steps }: Turn, M: number[]): number[] {
  let [x, y, z] = from;
  for (let k = 0; k < steps.length; k += 3) {
    const a = M[0] * steps[k] + M[1] * steps[k + 1] + M[2] * steps[k + 2];
    const b = M[3] * steps[k] + M[4] * steps[k + 1] + M[5] * steps[k + 2];
    const c = M[6] * steps[k] + M[7] * steps[k + 1] + M[8] * steps[k + 2];
    const squared = a * a + b * b + c * c;
    const [sine, versine] = [1 - squared / 6, 0.5 - squared / 24];
    const [p, q, r] = [y * c - z * b, z * a - x * c, x * b - y * a];
    x += sine * p + versine * (q * c - r * b);
    y += sine * q + versine * (r * a - p * c);
    z += sine * r + versine * (p * b - q * a);
  }
  return [x - to[0], y - to[1], z - to[2]];
}

/** A turn's angle as gravity shows it, over its angle in raw units. */
function roughScale({ from, to, steps }: Turn): number {
  const whole = [0, 1, 2].map((axis) =>
    steps.reduce((sum, value, k) => sum + (k % 3 === axis ? value : 0), 0),
  );
  return (
    (2 * Math.asin(Math.hypot(...from.map((part, i) => part - to[i])) / 2)) / Math.hypot(...whole)
  );
}

export function fitTurns(turns: readonly Turn[]): TurnFit {
  const residuals = (entries: number[], scale: number): number[] =>
    turns.flatMap((turn) =>
      miss(
        turn,
        entries.map((entry) => entry * scale),
      ),
    );
  const guess = median(turns.map(roughScale));
  const scale =
    guess * (maxBy(SCALE_RATIOS, (ratio) => -squares(residuals(IDENTITY, guess * ratio))) ?? 1);
  const fit = fitNonlinear((entries) => residuals(entries, scale), IDENTITY);
  const rows = (entries: number[], factor: number): number[][] =>
    [0, 3, 6].map((start) => entries.slice(start, start + 3).map((entry) => entry * factor));
  // A direction has two degrees of freedom, not the three that its residuals count.
  const widening = Math.sqrt(fit.freedom / Math.max(1, fit.freedom - turns.length));
  return {
    matrix: rows(fit.parameters, scale),
    matrixErrors: rows(standardErrors(fit), scale * widening),
    misses: turns.map((_, i) => Math.hypot(...fit.residuals.slice(3 * i, 3 * i + 3))),
  };
}
