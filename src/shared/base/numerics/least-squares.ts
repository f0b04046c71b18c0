import { inverse, Matrix, QrDecomposition, solve } from 'ml-matrix';
import { sum } from './statistics';

export interface Fit {
  parameters: number[];
  residuals: number[];
  /** The sum of the squared residuals, and their degrees of freedom. */
  cost: number;
  freedom: number;
  /** Scaled by the residuals' own variance. */
  covariance: Matrix;
}

const MOST_ITERATIONS = 80;
const NUDGE = 1e-6;

export const squares = (values: readonly number[]): number =>
  sum(values.map((value) => value * value));

function finish(parameters: number[], residuals: number[], unscaled: Matrix): Fit {
  const [cost, freedom] = [squares(residuals), residuals.length - parameters.length];
  return {
    parameters,
    residuals,
    cost,
    freedom,
    covariance: unscaled.mul(cost / Math.max(1, freedom)),
  };
}

/** rows·parameters ≈ targets, by QR. Null if the rows do not determine them. */
export function fitLinear(rows: number[][], targets: readonly number[]): Fit | null {
  if (rows.length === 0 || rows.length < rows[0].length) return null;
  const design = new Matrix(rows);
  const qr = new QrDecomposition(design);
  const R = qr.upperTriangularMatrix;
  const pivots = R.diag().map(Math.abs);
  if (!pivots.every((pivot) => pivot > 1e-11 * Math.max(...pivots))) return null;
  const parameters = qr.solve(Matrix.columnVector([...targets]));
  const fitted = design.mmul(parameters).getColumn(0);
  const root = inverse(R);
  return finish(
    parameters.getColumn(0),
    targets.map((target, i) => target - fitted[i]),
    root.mmul(root.transpose()),
  );
}

/**
 * Levenberg-Marquardt on a whole vector of residuals. The parameters should be of the order of one.
 * Our own: ml-levenberg-marquardt gives no covariance, keeps worse steps, and fails the Bode fits.
 */
export function fitNonlinear(
  residualsAt: (parameters: number[]) => number[],
  start: number[],
  iterations = MOST_ITERATIONS,
): Fit {
  let [parameters, residuals, damping] = [start, residualsAt(start), 1e-3];
  const slopes = (): Matrix =>
    new Matrix(
      parameters.map((value, k) =>
        residualsAt(parameters.with(k, value + NUDGE)).map(
          (moved, i) => (moved - residuals[i]) / NUDGE || 0,
        ),
      ),
    );
  /** A trace of damping keeps a parameter with no effect from making the matrix singular. */
  const damped = (normal: Matrix, factor: number): Matrix =>
    Matrix.diag(normal.diag().map((entry) => factor * entry + 1e-14 * normal.trace() + 1e-200)).add(
      normal,
    );

  let J = slopes();
  for (let iteration = 0; iteration < iterations && damping < 1e10; iteration++) {
    const step = solve(
      damped(J.mmul(J.transpose()), damping),
      J.mmul(Matrix.columnVector(residuals)),
    );
    const trial = parameters.map((value, k) => value - step.get(k, 0));
    const [before, tried] = [squares(residuals), residualsAt(trial)];
    if (!(squares(tried) < before)) {
      damping *= 8;
      continue;
    }
    [parameters, residuals, damping] = [trial, tried, damping / 5];
    J = slopes();
    if (squares(tried) > (1 - 1e-9) * before) break;
  }
  return finish(parameters, residuals, inverse(damped(J.mmul(J.transpose()), 0)));
}

export function standardErrors({ covariance }: Fit): number[] {
  return covariance.diag().map((variance) => Math.sqrt(Math.abs(variance)));
}
