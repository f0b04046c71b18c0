/** τ·dv/dt = steady(u(t − delay)) − v, fitted to every sample of every attempt. */
import { fitNonlinear, standardErrors, type Fit } from '#shared/base/numerics/least-squares';
import { withError, type Estimate } from '#shared/base/numerics/mean-interval';
import { fitLine, maxBy, median, moments, sum } from '#shared/base/numerics/statistics';
import type { Attempt } from './attempts';

export interface TraceFit {
  timeConstantS: Estimate;
  delayS: Estimate;
  /** The steady speed at each input. With many inputs, at the largest alone, and in proportion below it. */
  levels: { input: number; speed: Estimate }[];
  /** For each attempt, the model at each sample. */
  modelled: number[][];
  residual: number;
  /** The share of the speed's variance that the model explains. */
  explained: number;
}

const MOST_LEVELS = 24;
/** χ² with one degree of freedom, at 1 % on one side. */
const DELAY_EVIDENCE = 5.41;
/**
 * A count that one window misses, the next one gains, so their errors follow e[k] − θ·e[k−1].
 * The likeliest of these θ is used: near 1 for an encoder alone, 0 where other noise swamps it.
 */
const CARRIES = [0, 0.5, 0.8, 0.95, 1];

/** The model's speed at each sample, or its mean over the sample's window. */
function simulate(
  { changes, samples }: Attempt,
  tau: number,
  delay: number,
  steady: (input: number) => number,
  startSpeed: number,
): number[] {
  let [time, speed, distance, next] = [
    Math.min(samples[0].fromS, changes[0]?.timeS ?? Infinity),
    startSpeed,
    0,
    0,
  ];
  // A motor that already runs at the first row has had its input for a while.
  let target = startSpeed === 0 ? 0 : steady(changes[0]?.timeS <= time ? changes[0].input : 0);
  const coast = (to: number): void => {
    const decay = Math.exp(-Math.max(0, to - time) / tau);
    distance += target * Math.max(0, to - time) + (speed - target) * tau * (1 - decay);
    speed = target + (speed - target) * decay;
    time = Math.max(time, to);
  };
  const advance = (to: number): number => {
    for (; next < changes.length && changes[next].timeS + delay <= to; next++) {
      coast(changes[next].timeS + delay);
      target = steady(changes[next].input);
    }
    coast(to);
    return distance;
  };
  return samples.map(({ fromS, timeS }) => {
    const [before, after] = [advance(fromS), advance(timeS)];
    return timeS > fromS ? (after - before) / (timeS - fromS) : speed;
  });
}

/** Makes errors of that form independent, and scales them so that the least squares is the greatest likelihood. */
function whitened(runs: number[][], carry: number): number[] {
  let logVariances = 0;
  const errors = runs.flatMap((residuals) => {
    let [variance, innovation] = [Infinity, 0];
    return residuals.map((residual) => {
      innovation = residual + (carry / variance) * innovation;
      variance = 1 + carry * carry - (carry * carry) / variance;
      logVariances += Math.log(variance);
      return innovation / Math.sqrt(variance);
    });
  });
  const factor = Math.exp(logVariances / (2 * errors.length));
  return errors.map((error) => error * factor);
}

export function fitTrace(attempts: readonly Attempt[], windowed: boolean): TraceFit {
  const speeds = attempts.flatMap(({ samples }) => samples.map(({ speed }) => speed));
  const { min, max, std } = moments(speeds);
  const size = max > -min ? max : min;
  const inputs = [...new Set(attempts.flatMap(({ changes }) => changes.map(({ input }) => input)))]
    .filter(Boolean)
    .sort((a, b) => a - b);
  const largest = maxBy(inputs.toReversed(), Math.abs) ?? 1;
  const levels = inputs.length > MOST_LEVELS ? [largest] : inputs;
  const stepS = median(
    attempts.flatMap(({ samples }) => samples.map(({ timeS }, i) => timeS - samples[i - 1]?.timeS)),
  );
  const startSpeeds = attempts.map(({ samples: [first] }) =>
    first.fromS === first.timeS && Math.abs(first.speed / size) > 0.1 ? first.speed : 0,
  );

  // The numbers are ln(τ/step), delay/step, and each steady speed over the largest speed.
  const model = ([logTau, delay, ...steadies]: number[]): number[][] => {
    const steady = (input: number): number =>
      size *
      (steadies[levels.indexOf(input)] ??
        (levels === inputs ? 0 : (steadies[0] * input) / largest));
    return attempts.map((attempt, i) =>
      simulate(attempt, stepS * Math.exp(logTau), stepS * Math.abs(delay), steady, startSpeeds[i]),
    );
  };
  const misses = (numbers: number[]): number[][] =>
    model(numbers).map((row, i) =>
      row.map((speed, k) => (attempts[i].samples[k].speed - speed) / size),
    );
  const best = (fits: Fit[]): Fit => maxBy(fits, ({ cost }) => -cost) ?? fits[0];
  const starts = [0.5, 3].flatMap((logTau) =>
    [0.3, 1.3].map((delay) => [logTau, delay, ...levels.map((input) => input / largest)]),
  );
  const plain = best(
    starts.map((start) => fitNonlinear((numbers) => misses(numbers).flat(), start)),
  );
  const carries = windowed ? CARRIES : [0];
  const errorsOf = (numbers: number[], carry: number): number[] => whitened(misses(numbers), carry);
  const fit = best(
    carries.map((carry) => fitNonlinear((numbers) => errorsOf(numbers, carry), plain.parameters)),
  );
  // A delay trades against τ, so one that the data do not show is left out. The intervals still allow for it.
  const prompt = best(
    carries.map((carry) =>
      fitNonlinear(
        (numbers) => errorsOf(numbers.toSpliced(1, 0, 0), carry),
        plain.parameters.toSpliced(1, 1),
      ),
    ),
  );
  const delayed = (prompt.cost / fit.cost - 1) * fit.freedom > DELAY_EVIDENCE;
  const parameters = delayed
    ? fit.parameters.with(1, Math.abs(fit.parameters[1]))
    : prompt.parameters.toSpliced(1, 0, 0);

  // Residuals that follow one another hold less than their number suggests.
  const follows = Math.min(
    0.98,
    Math.max(0, fitLine(fit.residuals.slice(1), fit.residuals.slice(0, -1)).correlation || 0),
  );
  const errors = standardErrors(fit).map(
    (error) => error * Math.sqrt((1 + follows) / (1 - follows)),
  );
  const estimate = (index: number, to: (value: number) => number): Estimate => {
    const moved = Math.abs(Math.abs(fit.parameters[index]) - Math.abs(parameters[index]));
    return withError(parameters[index], errors[index] + moved / 2, fit.freedom, to);
  };
  const residual =
    Math.abs(size) *
    Math.sqrt(
      sum(
        misses(parameters)
          .flat()
          .map((miss) => miss * miss),
      ) / speeds.length,
    );
  return {
    timeConstantS: estimate(0, (value) => stepS * Math.exp(value)),
    delayS: estimate(1, (value) => stepS * Math.max(0, value)),
    levels: levels.map((input, i) => ({ input, speed: estimate(2 + i, (value) => size * value) })),
    modelled: model(parameters),
    residual,
    explained: 1 - (residual / std) ** 2,
  };
}
