/**
 * The non-negative fit of noise terms to an Allan curve. Each point is taken as χ² with its own
 * degrees of freedom ν, so the best fit has the least deviance Σ ν·(r − 1 − ln r), r = measured/model.
 */
import {
  dot,
  gramMatrix,
  nonNegativeLeastSquares,
  solveGram,
} from '#shared/base/numerics/non-negative-least-squares';
import { addScaled } from '#shared/base/numerics/small-matrix';
import { sum } from '#shared/base/numerics/statistics';
import {
  byTerm,
  modelVariance,
  TERMS,
  unitVariance,
  type NoiseModel,
  type Term,
} from '#shared/profile/noise/terms';
import type { RelativeCovariance } from './allan-covariance';

export interface Curve {
  tau: number[];
  variance: number[];
  covariance: RelativeCovariance;
}

export interface CurveFit {
  curve: Curve;
  terms: readonly Term[];
  model: NoiseModel;
  /** Relative covariance of the points under the model, and their degrees of freedom. */
  covariance: number[][];
  freedom: number[];
}

const MAX_ITERATIONS = 40;
const DEVIANCE_TOLERANCE = 1e-3;

/** The points of a curve with these indices. */
export function selectPoints(curve: Curve, indices: readonly number[]): Curve {
  const pick = <T>(items: T[]): T[] => indices.map((index) => items[index]);
  return {
    tau: pick(curve.tau),
    variance: pick(curve.variance),
    covariance: (model, points) =>
      curve.covariance(model, points?.map((point) => indices[point]) ?? indices),
  };
}

export function fitCurve(curve: Curve, terms: readonly Term[]): CurveFit {
  // ν depends on the model, but weakly: start from ν ∝ 1/τ and update it twice.
  let freedom = curve.tau.map((tau) => (3 * curve.tau[curve.tau.length - 1]) / tau);
  let model = minimiseDeviance(curve, freedom, terms).model;
  let covariance: number[][] = [];
  for (let pass = 0; pass < 2; pass++) {
    covariance = curve.covariance(model);
    freedom = covariance.map((row, i) => 2 / row[i]);
    model = minimiseDeviance(curve, freedom, terms).model;
  }
  return { curve, terms, model, covariance, freedom };
}

/** Least deviance over the free terms, with any `held` term kept at its given value. */
export function minimiseDeviance(
  { tau, variance }: Curve,
  freedom: readonly number[],
  free: readonly Term[],
  held: Partial<NoiseModel> = {},
): { model: NoiseModel; deviance: number } {
  const heldModel = byTerm(TERMS, (term) => held[term] ?? 0);
  const heldVariance = new Float64Array(tau.length);
  const shapeOf = (term: Term): Float64Array => unitVariances(tau, term);
  for (const term of TERMS)
    if (heldModel[term]) addScaled(heldVariance, shapeOf(term), heldModel[term] ** 2);
  const shapes = free.map(shapeOf);
  const predict = (powers: number[]): Float64Array => {
    const expected = heldVariance.slice();
    shapes.forEach((shape, j) => addScaled(expected, shape, powers[j]));
    return expected;
  };
  const devianceOf = (powers: number[]): number => {
    const expected = predict(powers);
    let total = 0;
    for (let i = 0; i < tau.length; i++)
      total += freedom[i] * pointDeviance(variance[i] / expected[i]);
    return total;
  };
  const reweightedFit = (expected: Float64Array): number[] => {
    const weighted = (a: Float64Array, b: Float64Array): number => {
      let total = 0;
      for (let i = 0; i < a.length; i++)
        total += freedom[i] * (a[i] / expected[i]) * (b[i] / expected[i]);
      return total;
    };
    return nonNegativeLeastSquares(
      shapes.map((a) => shapes.map((b) => weighted(a, b))),
      shapes.map((shape) => weighted(shape, rest)),
    );
  };

  const measured = new Float64Array(variance);
  const rest = measured.slice();
  addScaled(rest, heldVariance, -1);
  let powers = reweightedFit(measured);
  let deviance = devianceOf(powers);
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    let next = reweightedFit(predict(powers));
    let nextDeviance = devianceOf(next);
    // Reweighting can overshoot where the model is far from the curve.
    for (let halving = 0; halving < 8 && !(nextDeviance <= deviance); halving++) {
      next = next.map((power, j) => (power + powers[j]) / 2);
      nextDeviance = devianceOf(next);
    }
    const gain = deviance - nextDeviance;
    if (gain > 0) [powers, deviance] = [next, nextDeviance];
    if (!(gain > DEVIANCE_TOLERANCE)) break;
  }
  const model = { ...heldModel };
  free.forEach((term, j) => (model[term] = Math.sqrt(powers[j])));
  return { model, deviance };
}

const knownShapes = new WeakMap<number[], Partial<Record<Term, Float64Array>>>();

/** An interval's search asks for the same ones hundreds of times. */
function unitVariances(tau: number[], term: Term): Float64Array {
  const known = knownShapes.get(tau) ?? {};
  knownShapes.set(tau, known);
  return (known[term] ??= Float64Array.from(tau, (value) => unitVariance(term, value)));
}

function pointDeviance(ratio: number): number {
  return ratio - 1 - Math.log(ratio);
}

/** Each term's share of the model at each point, per unit of its squared coefficient. */
function relativeShapes({ curve, model }: CurveFit, terms: readonly Term[]): number[][] {
  const expected = curve.tau.map((tau) => modelVariance(model, tau));
  return terms.map((term) => curve.tau.map((tau, i) => unitVariance(term, tau) / expected[i]));
}

/** How each squared coefficient answers a relative change in each point: (XᵀWX)⁻¹XᵀW. */
function sensitivities(fit: CurveFit, shapes: number[][]): number[][] {
  const weights = fit.freedom.map((freedom) => freedom / 2);
  const gram = gramMatrix(shapes.map((shape) => shape.map((x, i) => x * Math.sqrt(weights[i]))));
  return shapes.map((_, j) => {
    const unit = shapes.map((_, k) => Number(k === j));
    const row = solveGram(gram, unit) ?? unit.map((one) => one / gram[j][j]);
    return weights.map((weight, i) => weight * sum(row.map((g, k) => g * shapes[k][i])));
  });
}

function quadraticForm(matrix: number[][], vector: number[]): number {
  return sum(matrix.map((row, i) => vector[i] * dot(row, vector)));
}

/**
 * Neighbouring points share their samples, so the deviance counts the same evidence several times.
 * This is how many times, for one term: its true (sandwich) variance over the naive one.
 */
export function overcounting(fit: CurveFit, term: Term): number {
  const terms = fit.terms.filter((other) => other === term || fit.model[other] > 0);
  const row = sensitivities(fit, relativeShapes(fit, terms))[terms.indexOf(term)];
  const naive = sum(row.map((value, i) => value * value * fit.covariance[i][i]));
  return Math.max(1, quadraticForm(fit.covariance, row) / naive);
}

/** Each point's distance from the model, in standard deviations of that distance. */
export function standardisedResiduals(fit: CurveFit): number[] {
  const terms = fit.terms.filter((term) => fit.model[term] > 0);
  const shapes = relativeShapes(fit, terms);
  const rows = sensitivities(fit, shapes);
  const rowCovariance = rows.map((row) => fit.covariance.map((column) => dot(row, column)));
  const termCovariance = rowCovariance.map((a) => rows.map((b) => dot(a, b)));
  return fit.curve.tau.map((tau, i) => {
    const x = shapes.map((shape) => shape[i]);
    const own = fit.covariance[i][i];
    const shared = sum(x.map((value, j) => value * rowCovariance[j][i]));
    // The floor keeps a point that the fit must pass through from counting as a precise test.
    const left = Math.max(0.1, (own - 2 * shared + quadraticForm(termCovariance, x)) / own);
    const ratio = fit.curve.variance[i] / modelVariance(fit.model, tau);
    return Math.sign(ratio - 1) * Math.sqrt((fit.freedom[i] * pointDeviance(ratio)) / left);
  });
}
