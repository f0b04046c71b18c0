import { unitVariance, type Term } from '#shared/profile/noise/terms';
import { minimiseDeviance, overcounting, type CurveFit } from './curve-fit';

/** The 95 % point of χ² with one degree of freedom. */
const INTERVAL_EVIDENCE = 3.841;
const SEARCH_STEPS = 12;

/**
 * The evidence against each value of one coefficient, with the others refitted, on the scale of
 * χ² with one degree of freedom. `widening` multiplies the width of the intervals that follow.
 */
export function evidenceAgainst(
  fit: CurveFit,
  term: Term,
  widening = 1,
): (value: number) => number {
  const others = fit.terms.filter((other) => other !== term);
  const devianceAt = (value: number): number =>
    minimiseDeviance(fit.curve, fit.freedom, others, { [term]: value }).deviance;
  const least = devianceAt(fit.model[term]);
  const scale = overcounting(fit, term) * widening ** 2;
  return (value) => Math.max(0, devianceAt(value) - least) / scale;
}

/** The 95 % profile-likelihood interval of one coefficient. */
export function interval(
  fit: CurveFit,
  term: Term,
  evidence: (value: number) => number,
): { lower: number; upper: number } {
  const best = fit.model[term];
  // Start a thousandth of the way to the value at which this term alone would reach the curve.
  const { tau, variance } = fit.curve;
  const reach = Math.sqrt(Math.min(...tau.map((t, i) => variance[i] / unitVariance(term, t))));
  const distance = (direction: number, limit: number): number => {
    const inside = (offset: number): boolean =>
      evidence(best + direction * offset) < INTERVAL_EVIDENCE;
    let near = 0;
    let far = Math.min(limit, reach / 1000);
    while (inside(far)) {
      if (far >= limit) return limit;
      [near, far] = [far, Math.min(limit, far * 4)];
    }
    for (let step = 0; step < SEARCH_STEPS; step++) {
      const middle = (near + far) / 2;
      if (inside(middle)) near = middle;
      else far = middle;
    }
    return far;
  };
  return { lower: best - distance(-1, best), upper: best + distance(1, 1e6 * reach) };
}
