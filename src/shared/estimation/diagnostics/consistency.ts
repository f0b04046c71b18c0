/** Judges a filter by its innovations, which are white and of the predicted size when it is right. */
import chiSquareQuantile from '@stdlib/stats-base-dists-chisquare-quantile';
import { formatNumber } from '#shared/base/format';
import { maxBy, sum } from '#shared/base/numerics/statistics';
import type { Filter } from '../filters/filter';
import { LAGS, type InnovationLog, type Whiteness } from '../stepping/innovation-log';

export type Verdict =
  'consistent' | 'overconfident' | 'underconfident' | 'sluggish' | 'diverged' | 'unmeasured';

export interface MeasurementCheck {
  name: string;
  used: number;
  gated: number;
  /** The RMS of its innovations over their predicted deviation; 1 is right. */
  spread: number | null;
  /** Their autocorrelation at each lag from 1, and whether Ljung and Box's test passes it at 1 %. */
  autocorrelation: number[];
  white: boolean;
}

export interface Consistency {
  verdict: Verdict;
  message: string;
  /** What the mean NIS should be, and its 95 % bounds. */
  expectedNis: { value: number; lower: number; upper: number } | null;
  measurements: MeasurementCheck[];
}

/**
 * A long record makes any flaw significant, so a verdict also needs one that matters: a spread
 * off by more than this ratio, or a correlation above this.
 */
const TOLERATED_SPREAD = 1.15;
const TOLERATED_CORRELATION = 0.15;

/** The bounds of χ²/ν, with this probability between them. */
export function chiSquareBounds(
  freedom: number,
  probability = 0.95,
): [lower: number, upper: number] {
  const bound = (side: number): number =>
    chiSquareQuantile(0.5 + (side * probability) / 2, freedom) / freedom;
  return [bound(-1), bound(1)];
}

function check(
  name: string,
  { count, squares, products }: Whiteness,
  gated: number,
): MeasurementCheck {
  const autocorrelation =
    count > 2 * LAGS && squares > 0 ? [...products].map((product) => product / squares) : [];
  const statistic =
    count * (count + 2) * sum(autocorrelation.map((r, i) => r ** 2 / (count - i - 1)));
  const spread = count > 0 ? Math.sqrt(squares / count) : null;
  return {
    name,
    used: count,
    gated,
    spread,
    autocorrelation,
    white: statistic < chiSquareQuantile(0.99, LAGS),
  };
}

function misjudgement({ spread, used }: MeasurementCheck): number {
  if (spread === null) return 1;
  const [lower, upper] = chiSquareBounds(used, 0.99);
  const significant = spread ** 2 < lower || spread ** 2 > upper;
  return significant && Math.max(spread, 1 / spread) > TOLERATED_SPREAD ? spread : 1;
}

function correlation({ white, autocorrelation }: MeasurementCheck): number {
  const worst = maxBy(autocorrelation, Math.abs) ?? 0;
  return white || Math.abs(worst) < TOLERATED_CORRELATION ? 0 : worst;
}

function verdictOn(checks: MeasurementCheck[]): [Verdict, string] {
  const [large, small, slow] = [
    misjudgement,
    (each: MeasurementCheck) => -misjudgement(each),
    (each: MeasurementCheck) => Math.abs(correlation(each)),
  ].map((score) => maxBy(checks, score) ?? checks[0]);
  const times = (ratio: number): string => `${formatNumber(ratio, 2)} times`;
  if (misjudgement(large) > 1) {
    const cause =
      correlation(large) > 0
        ? 'the model misses something, or its process noise is too small'
        : `the noise of "${large.name}" is probably set too low`;
    return [
      'overconfident',
      `Overconfident: the innovations of "${large.name}" are ${times(misjudgement(large))} as large as it expects; ${cause}.`,
    ];
  }
  if (correlation(slow) > 0) {
    return [
      'sluggish',
      `Sluggish: the innovations of "${slow.name}" are correlated (${formatNumber(correlation(slow), 2)}), so it lags the data, or that sensor's error is not white. Try more process noise, or less measurement noise.`,
    ];
  }
  if (misjudgement(small) < 1) {
    const size =
      misjudgement(small) > 0
        ? `${times(1 / misjudgement(small))} smaller than it expects`
        : 'all zero';
    return [
      'underconfident',
      `Underconfident: the innovations of "${small.name}" are ${size}, so the noise is set higher than these data need.`,
    ];
  }
  if (correlation(slow) < 0) {
    return [
      'underconfident',
      `Underconfident: the innovations of "${slow.name}" alternate, so it follows the noise. Try less process noise.`,
    ];
  }
  return [
    'consistent',
    'Consistent: the innovations have the size that it expects, and are close to white.',
  ];
}

export function judge({ system, innovation }: Filter, log: InnovationLog): Consistency {
  const measurements = system.measurements.map(({ name }, i) =>
    check(name, log.measurements[i], innovation.gated[i]),
  );
  if (log.freedom === 0) {
    const message = 'No measurement was used, so this is the prediction alone.';
    return { verdict: 'unmeasured', message, expectedNis: null, measurements };
  }
  const value = log.freedom / log.corrections;
  const [lower, upper] = chiSquareBounds(log.freedom).map((bound) => bound * value);
  const [verdict, message] = verdictOn(measurements);
  return { verdict, message, expectedNis: { value, lower, upper }, measurements };
}
