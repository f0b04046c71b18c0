/** Models of order 0, 1 and 2, each with a delay, and the choice among them. */
import chiSquareQuantile from '@stdlib/stats-base-dists-chisquare-quantile';
import {
  fitNonlinear,
  squares,
  standardErrors,
  type Fit,
} from '#shared/base/numerics/least-squares';
import { withError, type Estimate } from '#shared/base/numerics/mean-interval';
import { maxBy } from '#shared/base/numerics/statistics';
import { wrap } from '#shared/base/numerics/wrap';
import type { ResponsePoint } from './response-point';

export interface ResponseFit {
  order: number;
  gain: Estimate;
  timeConstantS: Estimate | null;
  naturalFrequencyHz: Estimate | null;
  damping: Estimate | null;
  /** Null without phases. It is negative where the input was sampled after the output. */
  delayS: Estimate | null;
  /** The RMS miss, as a share of the response, and whether that is more than the noise explains. */
  miss: number;
  misfits: boolean;
  at(frequencyHz: number): { gain: number; phase: number };
}

/** No measurement is taken as better than this share, so that a trifle does not raise the order. */
const ERROR_FLOOR = 0.0015;
/** A higher order must cut the squared error by this ratio. */
const WORTHWHILE = 2.5;
/** A fit is close if it misses by less than this share. */
const CLOSE = 0.05;
/** Whole turns of lag that may hide between points, and the most points that can be so far apart. */
const [HIDDEN_TURNS, SPARSE] = [[1, 2, 3], 16];

/** `numbers` are ln|k|, then ln(corner/top) and ln ζ as the order has them, and then the delay in radians at `top`. */
function modelAt(
  order: number,
  numbers: number[],
  sign: number,
  ratio: number,
): { gain: number; phase: number } {
  const [x, zeta] = [ratio / Math.exp(numbers[1]), Math.exp(numbers[2])];
  const [real, imaginary] = order === 0 ? [1, 0] : order === 1 ? [1, x] : [1 - x * x, 2 * zeta * x];
  return {
    gain: Math.exp(numbers[0]) / Math.hypot(real, imaginary),
    phase:
      (sign < 0 ? Math.PI : 0) - Math.atan2(imaginary, real) - (numbers[order + 1] ?? 0) * ratio,
  };
}

function fitOrder(order: number, points: readonly ResponsePoint[], sign: number): Fit | undefined {
  const [first, last] = [points[0], points[points.length - 1]];
  const phased = points.some(({ phase }) => phase !== null);
  const residuals = (numbers: number[]): number[] =>
    points.flatMap(({ frequencyHz, gain, phase, error }) => {
      const model = modelAt(order, numbers, sign, frequencyHz / last.frequencyHz);
      const misses = [
        Math.log(gain / model.gain),
        ...(phase === null ? [] : [wrap(phase - model.phase, 2 * Math.PI)]),
      ];
      return misses.map((miss) => miss / Math.hypot(error, ERROR_FLOOR));
    });
  const lowest = Math.log(first.frequencyHz / last.frequencyHz);
  const corners = [lowest, lowest / 2, lowest / 5, 1];
  const shapes =
    order === 0
      ? [[]]
      : corners.flatMap((corner) =>
          order === 1
            ? [[corner]]
            : [
                [corner, -1.5],
                [corner, 0],
              ],
        );
  const starts = shapes.map((shape) => {
    const numbers = [Math.log(first.gain), ...shape];
    const drop = (point: ResponsePoint): number =>
      (point.phase ?? 0) -
      modelAt(order, numbers, sign, point.frequencyHz / last.frequencyHz).phase;
    return phased
      ? [...numbers, (drop(first) - drop(last)) / (1 - Math.exp(lowest)) || 0]
      : numbers;
  });
  // A fit needs more than it has numbers for, or nothing could contradict it.
  if (residuals(starts[0]).length < starts[0].length + (order > 0 ? 2 : 0)) return undefined;
  const best = (turns: number): Fit | undefined =>
    maxBy(
      starts.map((start) =>
        fitNonlinear(residuals, start.with(-1, start[start.length - 1] + 2 * Math.PI * turns)),
      ),
      ({ cost }) => -cost,
    );
  const closeCost = squares(points.map(({ error }) => CLOSE / Math.hypot(error, ERROR_FLOOR)));
  // Evenly spaced points fit a longer delay just as well, so a turn must earn its place by a close fit.
  return (phased && points.length <= SPARSE ? HIDDEN_TURNS : [])
    .map(best)
    .reduce(
      (kept, fit) =>
        fit && kept && WORTHWHILE * (fit.cost + 1) < kept.cost && fit.cost < closeCost ? fit : kept,
      best(0),
    );
}

/** The points rise in frequency, with their phases unwrapped. */
export function fitResponse(points: readonly ResponsePoint[]): ResponseFit {
  const top = points[points.length - 1].frequencyHz;
  const candidates = [0, 1, 2].flatMap((order) => {
    const fits = [1, -1].flatMap((sign) => {
      const fit = fitOrder(order, points, sign);
      // An inverted sensor must earn its sign, since a delay can pass for one.
      return fit
        ? [{ order, sign, fit, merit: -(fit.cost + 1) * (sign < 0 ? WORTHWHILE : 1) }]
        : [];
    });
    return maxBy(fits, ({ merit }) => merit) ?? [];
  });
  const explained = ({ cost, freedom }: Fit): boolean =>
    freedom < 1 || cost < chiSquareQuantile(0.999, freedom);
  const least = Math.min(...candidates.map(({ fit }) => fit.cost));
  const { order, sign, fit } =
    candidates.find((each) => explained(each.fit) || each.fit.cost < WORTHWHILE * least) ??
    candidates[0];

  const { parameters, cost, freedom } = fit;
  // The errors are known, so a fit that is closer than they are is luck.
  const errors = standardErrors(fit).map(
    (error) => error * Math.sqrt(Math.max(1, freedom / cost) || 1),
  );
  const estimate = (index: number, to: (value: number) => number): Estimate =>
    withError(parameters[index], errors[index], freedom, to);
  const at = (frequencyHz: number): { gain: number; phase: number } =>
    modelAt(order, parameters, sign, frequencyHz / top);
  const misses = points.map(({ frequencyHz, gain }) => Math.log(gain / at(frequencyHz).gain));
  return {
    order,
    gain: estimate(0, (value) => sign * Math.exp(value)),
    timeConstantS:
      order === 1 ? estimate(1, (value) => 1 / (2 * Math.PI * top * Math.exp(value))) : null,
    naturalFrequencyHz: order === 2 ? estimate(1, (value) => top * Math.exp(value)) : null,
    damping: order === 2 ? estimate(2, Math.exp) : null,
    delayS:
      parameters.length > order + 1
        ? estimate(order + 1, (value) => value / (2 * Math.PI * top))
        : null,
    miss: Math.hypot(...misses) / Math.sqrt(misses.length),
    misfits: !explained(fit),
    at,
  };
}
