/** The textbook reading: a line of fixed slope laid on the part of the curve that shows it. */
import { fitLine, maxBy, sum } from '#shared/base/numerics/statistics';
import { TERM_SHAPES, unitVariance, type MainTerm } from '#shared/profile/noise/terms';

export interface DeviationCurve {
  tau: number[];
  adev: number[];
  degreesOfFreedom: number[];
}

export type TauRange = [from: number, to: number];

/** How far the local slope may be from the term's own. The far end of a curve is rougher. */
const SLOPE_TOLERANCE: Record<MainTerm, number> = {
  white: 0.05,
  biasInstability: 0.1,
  randomWalk: 0.15,
};
/** The local slope is taken over this ratio of τ on either side. */
const SLOPE_WINDOW = 1.6;
/** A slope must hold over this ratio of τ to count as shown. */
const LEAST_RANGE = 1.5;
const LEAST_FREEDOM = 5;

function indicesIn(tau: number[], [from, to]: TauRange): number[] {
  return tau.map((_, i) => i).filter((i) => tau[i] >= from * 0.999 && tau[i] <= to * 1.001);
}

/** The coefficient of the term's line through the points in the range; null if there are none. */
export function readSlope(curve: DeviationCurve, term: MainTerm, range: TauRange): number | null {
  const indices = indicesIn(curve.tau, range);
  if (indices.length === 0) return null;
  const weights = indices.map((i) => curve.degreesOfFreedom[i]);
  const logs = indices.map((i) =>
    Math.log(curve.adev[i] / Math.sqrt(unitVariance(term, curve.tau[i]))),
  );
  return Math.exp(sum(logs.map((value, k) => value * weights[k])) / sum(weights));
}

/** The slope of the curve over a range, on log axes; NaN with fewer than two points. */
export function slopeOver(curve: DeviationCurve, range: TauRange): number {
  const indices = indicesIn(curve.tau, range);
  return fitLine(
    indices.map((i) => Math.log(curve.tau[i])),
    indices.map((i) => Math.log(curve.adev[i])),
  ).slope;
}

/** Where the curve shows the term's slope, from `fromTau` on; null if it never does. */
export function findSlopeRange(
  curve: DeviationCurve,
  term: MainTerm,
  fromTau: number,
): TauRange | null {
  const runs: TauRange[] = [];
  let open = false;
  curve.tau.forEach((tau, i) => {
    const reach = Math.max(SLOPE_WINDOW * tau, curve.tau[i + 1] ?? 0);
    const slope = slopeOver(curve, [tau / SLOPE_WINDOW, reach]);
    const shows =
      tau >= fromTau &&
      curve.degreesOfFreedom[i] >= LEAST_FREEDOM &&
      Math.abs(slope - TERM_SHAPES[term].slope) <= SLOPE_TOLERANCE[term];
    if (shows && open) runs[runs.length - 1][1] = tau;
    else if (shows) runs.push([tau, tau]);
    open = shows;
  });
  const shown = runs.filter(([from, to]) => to >= LEAST_RANGE * from);
  // B is the floor of the curve, not the top of a hump; the others take their longest run.
  const merit = (run: TauRange): number =>
    term === 'biasInstability' ? -(readSlope(curve, term, run) ?? Infinity) : run[1] / run[0];
  return maxBy(shown, merit) ?? null;
}
