/** An accelerometer's correction from the poses in which it was held. */
import { inverse, Matrix } from 'ml-matrix';
import { formatCount, formatList } from '#shared/base/format';
import { maxBy, moments } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { AXES } from '#shared/base/units/quantities';
import { fitSphere, FORMS, type SphereFit } from './sphere-fit';
import type { StillSpan } from './still-spans';
import { correctVector, fitEllipsoid, requireSolid, type Affine } from './triad';

export interface PoseFit extends SphereFit {
  method: 'six faces' | 'poses' | 'poses, without misalignment';
}

const FACES = AXES.flatMap((axis) => [`${axis} up`, `${axis} down`]);
/** The cosine within which a pose lies on a face, about 8°; and that beyond which two poses differ. */
const ON_FACE = 0.99;
const LEAST_POSES = { scales: 6, misalignment: 10 };
/** A misalignment that is known no better than this, as a share of the scale, is not worth fitting. */
const VAGUE = 0.01;

/** Takes each axis's extremes to ±1. */
function roughly(points: number[][]): Affine {
  const ranges = [0, 1, 2].map((axis) => moments(points.map((point) => point[axis])));
  return {
    bias: ranges.map(({ min, max }) => (min + max) / 2),
    matrix: Matrix.diag(ranges.map(({ min, max }) => 2 / (max - min))).to2DArray(),
  };
}

/** Ferraris's method: opposite faces differ by 2g along their axis, and meet at the bias. */
function fitFaces(faces: StillSpan[], points: number[][], gravity: number): PoseFit {
  const pairs = [0, 2, 4].map((face) => [faces[face], faces[face + 1]]);
  const sensitivity = new Matrix(
    pairs.map(([up, down]) =>
      up.mean.map((value, axis) => (value - down.mean[axis]) / (2 * gravity)),
    ),
  ).transpose();
  const affine = {
    bias: pairs.map(([up, down], axis) => (up.mean[axis] + down.mean[axis]) / 2),
    matrix: inverse(sensitivity).to2DArray(),
  };
  const biasErrors = pairs.map(
    ([up, down], axis) => Math.hypot(up.error[axis], down.error[axis]) / 2,
  );
  return {
    ...affine,
    method: 'six faces',
    biasErrors,
    matrixErrors: affine.matrix.map((row, axis) =>
      row.map(() => (row[axis] ** 2 * biasErrors[axis]) / gravity),
    ),
    residuals: points.map((point) => Math.hypot(...correctVector(affine, point)) - gravity),
  };
}

export function fitPoses(spans: StillSpan[], gravity: number): PoseFit {
  const points = spans.map(({ mean }) => mean);
  const advice =
    'Hold the sensor still for three seconds on each of its six faces, and then in some tilted poses.';
  if (points.length < 4)
    throw new InputError(
      'tooFewPoses',
      `Only ${formatCount(points.length, 'still pose')} could be found. ${advice}`,
    );
  requireSolid(points, 'poses');
  const start = roughly(points);
  const directions = points
    .map((point) => correctVector(start, point))
    .map((vector) => vector.map((part) => part / Math.hypot(...vector)));
  const nearness = (direction: number[], face: number): number =>
    direction[face >> 1] * (face % 2 ? -1 : 1);
  const distinct = directions.filter(
    (a, i) =>
      !directions.slice(0, i).some((b) => a[0] * b[0] + a[1] * b[1] + a[2] * b[2] > ON_FACE),
  ).length;
  // With a face missing, that axis's extremes are close together and its rough scale is far too large.
  const scales = start.matrix.map((row, axis) => row[axis]);
  const short = AXES.filter((_, axis) => scales[axis] > 1.5 * Math.min(...scales));
  if (distinct < LEAST_POSES.scales || short.length > 0) {
    const lacking =
      short.length > 0
        ? `The ${formatList(short)} axis was not held both up and down`
        : `Only ${distinct} different poses were found`;
    throw new InputError('tooFewPoses', `${lacking}. ${advice}`);
  }

  const faces = FACES.flatMap(
    (_, face) =>
      maxBy(
        spans.filter((_span, i) => nearness(directions[i], face) > ON_FACE),
        ({ start: from, end }) => end - from,
      ) ?? [],
  );
  if (faces.length === FACES.length && distinct === FACES.length)
    return fitFaces(faces, points, gravity);
  const full =
    distinct >= LEAST_POSES.misalignment &&
    fitSphere(points, fitEllipsoid(points) ?? start, FORMS.upper, gravity);
  if (full && Math.max(...full.matrixErrors.flat()) < VAGUE * full.matrix[0][0])
    return { ...full, method: 'poses' };
  return {
    ...fitSphere(points, start, FORMS.diagonal, gravity),
    method: 'poses, without misalignment',
  };
}
