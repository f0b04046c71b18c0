import { determinant, Matrix } from 'ml-matrix';
import { originOf, stated, type Analysis, type Given } from '../characterisation/analysis';
import type { OptionsOf } from '../characterisation/requests';
import { InputError } from '../errors/input-error';
import { squares } from '../numerics/least-squares';
import { scatterPlot } from '../plot/scatter-plot';
import { toSi } from '../table/channel';
import { formatCount, formatNumber, formatPercent, formatUnit } from '../units/format';
import { inSi } from './apply-corrections';
import { fitSphere, FORMS } from './sphere-fit';
import {
  affineTable,
  correctVector,
  coverageOf,
  fitEllipsoid,
  requireSolid,
  triadOf,
} from './triad';

const LEAST_POINTS = 20;
const MOST_POINTS = 20_000;
/** Shares of all directions: too few to fit, and too few to trust. */
const [LEAST_COVERAGE, GOOD_COVERAGE] = [0.3, 0.7];
/** Shares of the field by which its size may still vary: in a poor tumble, and in what is none. */
const [POOR, HOPELESS] = [0.05, 0.2];

/** Hard iron is the bias, and soft iron the matrix. Without `field`, the matrix keeps the volume. */
export function calibrateMagnetometer(given: Given, options: OptionsOf<'mag'>): Analysis {
  const triads = given.runs.map((run) => triadOf(run, 'magneticField', options.columns));
  const all = triads
    .map((triad) => triad.map(inSi))
    .flatMap(([x, y, z]) => Array.from(x, (value, row) => [value, y[row], z[row]]));
  const whole = all.filter((point) => point.every(Number.isFinite));
  const points = whole.filter((_, i) => i % Math.ceil(whole.length / MOST_POINTS) === 0);
  const advice = 'Tumble the sensor slowly through every direction, away from iron.';
  if (points.length < LEAST_POINTS)
    throw new InputError(`${formatCount(points.length, 'point')} are too few. ${advice}`);
  requireSolid(points, 'readings');
  const ellipsoid = fitEllipsoid(points);
  if (!ellipsoid) throw new InputError(`These readings lie on no ellipsoid. ${advice}`);
  const field = options.field ?? 1 / Math.cbrt(determinant(new Matrix(ellipsoid.matrix)));
  // With part of the sphere missing, a fit to lengths would drift to a huge flat ellipsoid, so it only gives the errors.
  const fit = fitSphere(points, ellipsoid, FORMS.symmetric, field, 0);
  const { bias, matrix, biasErrors, matrixErrors, residuals } = fit;
  const residual = Math.sqrt(squares(residuals) / residuals.length);
  const { coverage, plot } = coverageOf(
    points.map((point) => correctVector(fit, point)),
    'The field',
  );
  if (residual > HOPELESS * field)
    throw new InputError(
      `These readings lie on no ellipsoid: the sensor may have been at rest. ${advice}`,
    );
  if (coverage < LEAST_COVERAGE)
    throw new InputError(
      `The readings cover only ${formatPercent(coverage)} of all directions. ${advice}`,
    );
  const warnings = [
    coverage < GOOD_COVERAGE &&
      `The readings cover ${formatPercent(coverage)} of all directions, so the fit is less sure than its errors say. Turn the sensor towards the parts that the map shows as not visited.`,
    residual > POOR * field &&
      `The field still varies by ${formatPercent(residual / field)}. Iron or a current may have moved near the sensor.`,
  ].filter((warning) => typeof warning === 'string');

  const [first] = triads[0];
  const rawUnit = toSi(first).unit;
  const shown = stated(first);
  const correction = {
    kind: 'mag' as const,
    channels: triads[0].map(({ name }) => name),
    rawUnit,
    unit: rawUnit,
    bias,
    matrix,
  };
  const sizes = (size: (point: number[]) => number): [number, number][] =>
    points.map((point, i) => [i + 1, shown.size(size(point))]);
  return {
    figures: {
      bias,
      matrix,
      residual,
      biasErrors,
      matrixErrors,
      field,
      spread: residual / field,
      coverage,
      points: points.length,
    },
    facts: [
      ['Field', `${formatNumber(shown.size(field), 4)} ${formatUnit(shown.unit)}`],
      ['Its spread', formatPercent(residual / field)],
      ['Coverage', formatPercent(coverage)],
      ['Points', formatCount(points.length)],
    ],
    tables: [
      affineTable(
        { bias: bias.map(shown.size), matrix },
        biasErrors.map(shown.size),
        matrixErrors,
        shown.unit,
      ),
    ],
    plots: [
      plot,
      scatterPlot(
        'Size of the field',
        { label: 'Point', unit: null },
        { label: 'Size', unit: shown.unit },
        [
          { label: 'Raw', colour: 'muted', points: sizes((point) => Math.hypot(...point)) },
          {
            label: 'Calibrated',
            colour: 0,
            points: sizes((point) => Math.hypot(...correctVector(fit, point))),
          },
        ],
      ),
    ],
    stored: {
      calibrations: [
        {
          correction,
          residual,
          standardErrors: [...biasErrors, ...matrixErrors.flat()],
          origin: originOf(given, 'an ellipsoid through a tumble', warnings),
        },
      ],
    },
    warnings,
  };
}
