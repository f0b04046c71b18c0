/** Any sensor's reading y against a reference x. */
import { formatNumber, formatUnit } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { interpolate } from '#shared/base/numerics/polynomial';
import { fitLine, moments } from '#shared/base/numerics/statistics';
import { curvePoints, scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import { inSi, toSi } from '#shared/data/dataset/channel';
import type { Correction } from '#shared/data/meaning/correction';
import type { Fact } from '#shared/profile/describe-results';
import {
  axisOf,
  channelsOf,
  leftOut,
  originOf,
  stated,
  type Analysis,
  type Given,
} from '../../analysis';
import { MOST_DEGREE, type OptionsOf } from '../../requests';
import { fitMonotone, fitPolynomial, pairsOf, type CurveFit, type Pair } from './curve-fits';

/** The inverse of a polynomial is kept as a table this fine. */
const INVERSE_POINTS = 201;
/** Residuals that follow their neighbours this closely have a shape that the curve misses. */
const PATTERN = 0.6;

/** Null if two references give one reading. */
function inverseTable(
  fit: CurveFit,
  from: number,
  to: number,
): { readings: number[]; values: number[] } | null {
  const points = fit.knots ?? curvePoints(from, to, fit.at, fit.size === 2 ? 2 : INVERSE_POINTS);
  const rising = fit.at(to) > fit.at(from) ? points : points.toReversed();
  const [values, readings] = [rising.map(([x]) => x), rising.map(([, y]) => y ?? NaN)];
  return readings.every((reading, i) => i === 0 || reading > readings[i - 1])
    ? { readings, values }
    : null;
}

export function calibrateCurve(given: Given, options: OptionsOf<'curve'>): Analysis {
  const [xs, ys] = [channelsOf(given.runs, options.x), channelsOf(given.runs, options.y)];
  const pairs = xs
    .flatMap((channel, i) => pairsOf(inSi(channel), inSi(ys[i])))
    .sort(([a], [b]) => a - b);
  const fit = options.piecewise ? fitMonotone(pairs) : fitPolynomial(pairs, options.degree ?? 1);
  const spread = moments(pairs.map(([, y]) => y)).std;
  if (spread === 0)
    throw new InputError(
      'constant',
      `"${ys[0].name}" never changes. Check the column and the wiring.`,
    );
  const residuals = pairs.map(([x, y]) => y - fit.at(x));
  const freedom = pairs.length - fit.size;
  const residualStd = freedom > 0 ? Math.sqrt(squares(residuals) / freedom) : null;
  const rSquared = 1 - squares(residuals) / (spread ** 2 * (pairs.length - 1));
  const [from, to] = [pairs[0][0], pairs[pairs.length - 1][0]];
  const inverse = inverseTable(fit, from, to);
  const inverseStd =
    inverse &&
    Math.sqrt(
      squares(pairs.map(([x, y]) => interpolate(inverse.readings, inverse.values, y) - x)) /
        Math.max(1, freedom),
    );

  const patterned =
    pairs.length > 10 &&
    1 - rSquared > 1e-20 &&
    fitLine(residuals.slice(1), residuals.slice(0, -1)).correlation > PATTERN;
  const otherDegree = (change: number): Remedy[] => {
    const degree = (options.degree ?? 1) + change;
    return options.piecewise || degree < 1 || degree > MOST_DEGREE
      ? []
      : [{ set: 'degree', value: String(degree) }];
  };
  const problems = those([
    ...leftOut(given.runs, pairs.length),
    !inverse &&
      warning(
        'noInverse',
        'The curve turns back within its range, so it has no inverse and cannot be applied or stored.',
        [{ set: 'piecewise' }, ...otherDegree(-1)],
      ),
    patterned &&
      warning(
        'patternedResiduals',
        'The residuals follow a pattern, so this curve misses something and its standard errors are too small.',
        otherDegree(1),
      ),
    freedom === 0 &&
      warning(
        'exactFit',
        'The pieces pass through every point, so their error is unknown. Measure each level more than once.',
      ),
  ]);

  const [x, y] = [stated(xs[0]), stated(ys[0])];
  const [xUnit, yUnit] = [toSi(xs[0]).unit, toSi(ys[0]).unit];
  const shown = (points: readonly Pair[]): Pair[] =>
    points.map(([at, value]) => [x.of(at), y.of(value)]);
  const { coefficients, standardErrors, knots } = fit;
  const correction: Correction | null = inverse && {
    kind: 'curve',
    channels: [ys[0].name],
    rawUnit: yUnit,
    output: xs[0].name,
    unit: xUnit,
    ...inverse,
  };
  const method = knots ? 'monotone straight pieces' : `a polynomial of degree ${fit.size - 1}`;
  const term = (power: number): string =>
    ['constant', xs[0].name][power] ?? `${xs[0].name}^${power}`;
  // In the units that the table was written in, as on the plot.
  const lineFacts = (): Fact[] => {
    const withError = (value: number, error: number): string =>
      `${formatNumber(value, 6)}${error > 0 ? ` ± ${formatNumber(error, 2)} (1σ)` : ''}`;
    const slope = (si: number): number => y.size(si) / x.size(1);
    const perX = `${formatUnit(y.unit)} per ${formatUnit(x.unit) || x.label}`;
    const offset: Fact[] =
      x.of(0) === 0
        ? [
            [
              'Offset',
              `${withError(y.of(coefficients[0]), y.size(standardErrors[0]))} ${formatUnit(y.unit)}`,
            ],
          ]
        : [];
    return [
      ['Slope', `${withError(slope(coefficients[1]), slope(standardErrors[1]))} ${perX}`],
      ...offset,
    ];
  };
  return {
    figures: {
      coefficients,
      standardErrors,
      knots,
      rSquared,
      residualStd,
      points: pairs.length,
      xUnit,
      yUnit,
      inverse,
      inverseStd,
    },
    facts: [
      ['Fit', `${method}, through ${pairs.length} points`],
      ...(coefficients.length === 2 && !knots ? lineFacts() : []),
      ['R²', formatNumber(rSquared, 7)],
      ['Residual σ', `${formatNumber(y.size(residualStd ?? NaN))} ${formatUnit(y.unit)}`],
      [`As ${x.label}`, `${formatNumber(x.size(inverseStd ?? NaN))} ${formatUnit(x.unit)}`],
    ],
    tables: knots
      ? []
      : [
          [
            [
              `${ys[0].name}${yUnit ? ` (${formatUnit(yUnit)})` : ''}${xUnit ? `, with x in ${formatUnit(xUnit)}` : ''}`,
              'coefficient',
              'standard error',
            ],
            ...coefficients.map((value, power) => [
              term(power),
              formatNumber(value, 8),
              formatNumber(standardErrors[power], 2),
            ]),
          ],
        ],
    plots: [
      scatterPlot('Calibration curve', axisOf(x), axisOf(y), [
        { label: 'Measured', colour: 0, points: shown(pairs) },
        {
          label: 'Fit',
          colour: 'ink',
          style: 'line',
          points: shown(knots ?? (curvePoints(from, to, fit.at) as Pair[])),
        },
      ]),
      scatterPlot('Residuals', axisOf(x), { label: 'Residual', unit: y.unit }, [
        {
          label: 'Measured less fit',
          colour: 0,
          points: pairs.map(([at], i) => [x.of(at), y.size(residuals[i])]),
        },
      ]),
    ],
    stored: correction
      ? {
          calibrations: [
            {
              correction,
              residual: inverseStd ?? 0,
              standardErrors,
              coefficients,
              origin: originOf(given, method, problems),
            },
          ],
        }
      : {},
    problems,
  };
}
