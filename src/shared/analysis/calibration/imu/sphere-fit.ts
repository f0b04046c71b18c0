import { fitNonlinear, standardErrors } from '#shared/base/numerics/least-squares';
import { correctVector, type Affine } from './triad';

export interface SphereFit extends Affine {
  biasErrors: number[];
  matrixErrors: number[][];
  /** Each corrected point's length, less the radius. */
  residuals: number[];
}

/** Lengths cannot show a turn, so the matrix is held to one of these forms. Entries are places in the fit; −1 is zero. */
export const FORMS = {
  diagonal: [
    [0, -1, -1],
    [-1, 1, -1],
    [-1, -1, 2],
  ],
  upper: [
    [0, 3, 4],
    [-1, 1, 5],
    [-1, -1, 2],
  ],
  symmetric: [
    [0, 3, 4],
    [3, 1, 5],
    [4, 5, 2],
  ],
};

/** Refines a map of points to the unit sphere by their lengths, and then scales it to `radius`. */
export function fitSphere(
  points: readonly number[][],
  start: Affine,
  form: number[][],
  radius: number,
  iterations?: number,
): SphereFit {
  const scale = (start.matrix[0][0] + start.matrix[1][1] + start.matrix[2][2]) / 3;
  const count = Math.max(...form.flat()) + 1;
  const entries = Array.from(
    { length: count },
    (_, place) => start.matrix.flat()[form.flat().indexOf(place)] / scale,
  );
  const spread = (numbers: number[]): Affine => ({
    bias: numbers.slice(count).map((value) => value / scale),
    matrix: form.map((row) =>
      row.map((place) => (place < 0 ? 0 : numbers[place] * scale * radius)),
    ),
  });
  const affine = (numbers: number[]): Affine => {
    const { bias, matrix } = spread(numbers);
    return { matrix, bias: bias.map((value, axis) => value + start.bias[axis]) };
  };
  const fit = fitNonlinear(
    (numbers) => {
      const map = affine(numbers);
      return points.map((point) => Math.hypot(...correctVector(map, point)) - radius);
    },
    [...entries, 0, 0, 0],
    iterations,
  );
  const errors = spread(standardErrors(fit));
  return {
    ...affine(fit.parameters),
    biasErrors: errors.bias,
    matrixErrors: errors.matrix,
    residuals: fit.residuals,
  };
}
