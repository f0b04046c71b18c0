import { Matrix } from 'ml-matrix';

export type Cost = (point: number[]) => number;

export interface Minimum {
  point: number[];
  cost: number;
  converged: boolean;
}

interface Options {
  /** No coordinate moves further than this in one step. */
  longestStep: number;
  /** Steps that gain less than this end the search. */
  tolerance: number;
  /** For finite differences. */
  nudge: number;
  onIteration?(iteration: number): void;
}

export const MOST_ITERATIONS = 60;
const MOST_HALVINGS = 12;

const moved = (point: number[], ...changes: [index: number, by: number][]): number[] =>
  point.map((value, i) =>
    changes.reduce((sum, [index, by]) => sum + (index === i ? by : 0), value),
  );

/** The gradient, and the diagonal of the Hessian that the same evaluations give. */
function slopes(
  cost: Cost,
  { point, cost: here }: Omit<Minimum, 'converged'>,
  nudge: number,
): [Matrix, number[]] {
  const sides = point.map((_, i) => [-nudge, nudge].map((by) => cost(moved(point, [i, by]))));
  const finite = (value: number): number => (Number.isFinite(value) ? value : 0);
  return [
    Matrix.columnVector(sides.map(([below, above]) => finite((above - below) / (2 * nudge)))),
    sides.map(([below, above]) => finite((above - 2 * here + below) / nudge ** 2)),
  ];
}

export function hessian(cost: Cost, minimum: Minimum, nudge: number): Matrix {
  const { point } = minimum;
  const result = Matrix.diag(slopes(cost, minimum, nudge)[1]);
  for (let i = 0; i < point.length; i++) {
    for (let j = 0; j < i; j++) {
      const corner = (a: number, b: number): number =>
        a * b * cost(moved(point, [i, a * nudge], [j, b * nudge]));
      const mixed =
        (corner(1, 1) + corner(1, -1) + corner(-1, 1) + corner(-1, -1)) / (4 * nudge ** 2);
      result.set(i, j, mixed).set(j, i, mixed);
    }
  }
  return result;
}

/**
 * BFGS with finite differences, for a smooth cost that is dear to evaluate. NaN counts as worse.
 * Our own: we found no maintained package that bounds its steps and backs off from a cost of NaN.
 */
export function minimise(cost: Cost, start: number[], options: Options): Minimum {
  const { longestStep, tolerance, nudge } = options;
  let best = { point: start, cost: cost(start) };
  let [gradient, curvature] = slopes(cost, best, nudge);
  let inverseHessian: Matrix | null = null;
  for (let iteration = 0; iteration < MOST_ITERATIONS; iteration++) {
    options.onIteration?.(iteration);
    const fresh = inverseHessian === null;
    const scaling: Matrix =
      inverseHessian ??
      Matrix.diag(
        curvature.map(
          (bend, i) => 1 / Math.max(bend, Math.abs(gradient.get(i, 0)) / longestStep, tolerance),
        ),
      );
    const step = scaling.mmul(gradient).neg();
    step.div(Math.max(1, Matrix.abs(step).max() / longestStep));

    let next = best;
    for (let halving = 0; halving < MOST_HALVINGS && !(next.cost < best.cost); halving++) {
      if (halving > 0) step.div(2);
      const point = best.point.map((value, i) => value + step.get(i, 0));
      next = { point, cost: cost(point) };
    }
    const gain = best.cost - next.cost;
    if (gain > 0) best = next;
    // A stall may be the fault of the learnt curvature, so it counts only on a fresh start.
    if (!(gain > tolerance) && fresh) return { ...best, converged: true };

    const earlier = gradient;
    [gradient, curvature] = slopes(cost, best, nudge);
    const change = Matrix.sub(gradient, earlier);
    const bend = change.dot(step);
    const shear = Matrix.eye(start.length).sub(step.mmul(change.transpose()).div(bend));
    inverseHessian =
      gain > tolerance && bend > 0
        ? shear.mmul(scaling).mmul(shear.transpose()).add(step.mmul(step.transpose()).div(bend))
        : null;
  }
  return { ...best, converged: false };
}
