import { maxBy } from '#shared/base/numerics/statistics';
import {
  byTerm,
  MAIN_TERMS,
  modelVariance,
  type Coefficient,
  type MainTerm,
  type NoiseModel,
  type Term,
} from '#shared/profile/noise/terms';
import {
  fitCurve,
  selectPoints,
  standardisedResiduals,
  type Curve,
  type CurveFit,
} from './curve-fit';
import { evidenceAgainst, interval } from './intervals';
import { timeToResolve } from './time-to-resolve';

export interface JointFit {
  /** The coefficients of the fitted curve, which may hold a best guess at an unresolved one. */
  model: NoiseModel;
  noise: Record<MainTerm, Coefficient> & Record<'quantization' | 'ramp', Coefficient | null>;
  /** Shorter τ than this is bent by filtering and left out of the fit. */
  fromTau: number;
  /** Where the model fails to describe the curve, and by what factor the intervals were widened. */
  misfit: { tau: number; ratio: number; widening: number } | null;
}

interface Judgement {
  resolved: boolean;
  lower: number;
  upper: number;
}

/** Evidence (χ², one degree of freedom) that resolves N, B or K: 1 % one-sided. */
const RESOLVED_EVIDENCE = 5.41;
/** Evidence that brings in Q or R: three standard deviations. */
const EXTRA_TERM_EVIDENCE = 9;
/** The worst residual of a sound curve, in standard deviations: as a rule, and 1 time in 50. */
const USUAL_RESIDUAL = 2.4;
const MISFIT_RESIDUAL = 3.5;
/** Leaving out the short end costs N its best points, so a bend has to be beyond doubt. */
const BEND_RESIDUAL = 4;
/** The bend is looked for over this ratio of τ, so that a far hump is not mistaken for it. */
const BEND_WINDOW = 32;
/** The bend ends within this many samples or seconds, whichever is later. */
const LONGEST_BEND = { samples: 16, seconds: 1.5 };

export function jointFit(curve: Curve, durationS: number): JointFit {
  const fromTau = endOfBend(curve);
  const fit = fitWithExtras(between(curve, fromTau, Infinity), ['quantization', 'ramp']);
  const misfit = findMisfit(fit);

  const judge = (term: Term): Judgement => {
    const evidence = evidenceAgainst(fit, term, misfit?.widening);
    const bounds = interval(fit, term, evidence);
    return { ...bounds, resolved: bounds.lower > 0 && evidence(0) > RESOLVED_EVIDENCE };
  };
  const judged = byTerm(MAIN_TERMS, judge);

  // A random walk that the record cannot show must not take its share out of a B that it does
  // show. The intervals still allow for it.
  const withoutWalk = fit.terms.filter((term) => term !== 'randomWalk');
  const { model } =
    judged.biasInstability.resolved && !judged.randomWalk.resolved
      ? fitCurve(fit.curve, withoutWalk)
      : fit;

  const coefficient = (term: Term, { resolved, lower, upper }: Judgement): Coefficient => {
    const value = model[term];
    if (resolved) {
      return { resolved, value, lower: Math.min(lower, value), upper: Math.max(upper, value) };
    }
    const resolveAfterS =
      term === 'quantization' || term === 'ramp'
        ? null
        : timeToResolve({ ...model, [term]: upper / 2 }, term, fromTau, durationS);
    return { resolved, value: null, lower: null, upper, resolveAfterS };
  };
  const extra = (term: Term): Coefficient | null =>
    fit.terms.includes(term) ? coefficient(term, judge(term)) : null;

  const noise = {
    ...byTerm(MAIN_TERMS, (term) => coefficient(term, judged[term])),
    quantization: extra('quantization'),
    ramp: extra('ramp'),
  };
  return { model, noise, fromTau, misfit };
}

function between(curve: Curve, from: number, to: number): Curve {
  const indices = curve.tau.flatMap((tau, i) => (tau >= from && tau <= to ? [i] : []));
  return selectPoints(curve, indices);
}

function fitWithExtras(curve: Curve, extras: readonly Term[]): CurveFit {
  let fit = fitCurve(curve, MAIN_TERMS);
  for (const term of extras) {
    const wider = fitCurve(curve, [...fit.terms, term]);
    if (wider.model[term] === 0) continue;
    const widening = findMisfit(wider)?.widening;
    if (evidenceAgainst(wider, term, widening)(0) > EXTRA_TERM_EVIDENCE) fit = wider;
  }
  return fit;
}

/** The first τ from which the short end of the curve follows the model. */
function endOfBend(curve: Curve): number {
  const first = curve.tau[0];
  const latest = Math.min(
    Math.max(LONGEST_BEND.samples * first, LONGEST_BEND.seconds),
    curve.tau[curve.tau.length - 1] / 16,
  );
  const snap = (tau: number): number => curve.tau.find((value) => value >= 0.999 * tau) ?? tau;
  const tried: { tau: number; residual: number }[] = [];
  for (let tau = first; tau <= latest; tau *= 2) {
    const local = fitWithExtras(between(curve, snap(tau), BEND_WINDOW * tau), ['quantization']);
    const residual = Math.max(...standardisedResiduals(local).map(Math.abs));
    // A filter's tail fades as 1/τ and biases N before it can be seen: go one octave further.
    if (residual < BEND_RESIDUAL) return tau === first ? first : snap(2 * tau);
    tried.push({ tau, residual });
  }
  return snap(maxBy(tried, ({ residual }) => -residual)?.tau ?? first);
}

function findMisfit(fit: CurveFit): JointFit['misfit'] {
  const residuals = standardisedResiduals(fit);
  const worst = Math.max(...residuals.map(Math.abs));
  if (worst < MISFIT_RESIDUAL) return null;
  // A hump lifts the fit, which then lies above the curve beside it: name the cause, not the dip.
  const sign = Math.max(...residuals) > USUAL_RESIDUAL ? 1 : -1;
  const point = maxBy(residuals.keys(), (i) => sign * residuals[i]) ?? 0;
  const tau = fit.curve.tau[point];
  const ratio = Math.sqrt(fit.curve.variance[point] / modelVariance(fit.model, tau));
  // Take the scatter to be as much larger as makes the worst residual a usual one.
  return { tau, ratio, widening: worst / USUAL_RESIDUAL };
}
