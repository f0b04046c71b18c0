/** What can mislead an ellipsoid through a magnetometer's tumble. */
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { median, quantile } from '#shared/base/numerics/statistics';
import { fitEllipsoid, type Affine } from './triad';

/** A glitch is this many times as far from the middle as all but the farthest 2 % of the points. */
const GLITCH = 2;

export function withoutGlitches(points: number[][]): number[][] {
  const middle = [0, 1, 2].map((axis) => median(points.map((point) => point[axis])));
  const distances = points.map((point) =>
    Math.hypot(...point.map((value, axis) => value - middle[axis])),
  );
  const limit = GLITCH * quantile(distances, 0.98);
  return points.filter((_, i) => distances[i] <= limit);
}

/**
 * Noise pulls an ellipsoid towards the part of the sphere that was visited, however many points there are.
 * Adding as much noise again shows about how far. It is added with both signs, so that chance cancels.
 */
export function refitNoisier(points: readonly number[][], noise: number): Affine | null {
  const gaussian = gaussianSource(1);
  return fitEllipsoid(
    points.flatMap((point) => {
      const step = point.map(() => noise * gaussian());
      return [1, -1].map((sign) => point.map((value, axis) => value + sign * step[axis]));
    }),
  );
}
