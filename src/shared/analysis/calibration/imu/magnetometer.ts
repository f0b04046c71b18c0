import { determinant, Matrix } from 'ml-matrix';
import { formatCount, formatNumber, formatPercent, formatUnit } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning } from '#shared/base/problems/problem';
import { inSi, toSi } from '#shared/data/dataset/channel';
import { originOf, stated, type Analysis, type Given } from '../../analysis';
import type { OptionsOf } from '../../requests';
import { fitSphere, FORMS } from './sphere-fit';
import {
  affineTable,
  correctVector,
  coverageOf,
  fitEllipsoid,
  requireSolid,
  triadOf,
} from './triad';
import { refitNoisier, withoutGlitches } from './tumble-checks';

const LEAST_POINTS = 20;
const MOST_POINTS = 20_000;
/** Shares of all directions: too few to fit, and too few to trust. */
const [LEAST_COVERAGE, GOOD_COVERAGE] = [0.3, 0.7];
/** Shares of the field by which its size may still vary: in a poor tumble, and in what is none. */
const [POOR, HOPELESS] = [0.05, 0.2];
/** Shares of the field by which noise may pull the bias: worth a warning, and too far. */
const [NOTABLE_PULL, MOST_PULL] = [0.02, 0.1];

/** Hard iron is the bias, and soft iron the matrix. Without `field`, the matrix keeps the volume. */
export function calibrateMagnetometer(given: Given, options: OptionsOf<'mag'>): Analysis {
  const triads = given.runs.map((run) => triadOf(run, 'magneticField', options.columns));
  const all = triads
    .map((triad) => triad.map(inSi))
    .flatMap(([x, y, z]) => Array.from(x, (value, row) => [value, y[row], z[row]]));
  const whole = all.filter((point) => point.every(Number.isFinite));
  const sound = withoutGlitches(whole);
  const points = sound.filter((_, i) => i % Math.ceil(sound.length / MOST_POINTS) === 0);
  const advice = 'Tumble the sensor slowly through every direction, away from iron.';
  if (points.length < LEAST_POINTS)
    throw new InputError(
      'tooFewPoints',
      `${formatCount(points.length, 'point')} are too few. ${advice}`,
    );
  requireSolid(points, 'readings');
  const ellipsoid = fitEllipsoid(points);
  if (!ellipsoid)
    throw new InputError('noEllipsoid', `These readings lie on no ellipsoid. ${advice}`);
  const radius = 1 / Math.cbrt(determinant(new Matrix(ellipsoid.matrix)));
  const field = options.field ?? radius;
  // With part of the sphere missing, a fit to lengths would drift to a huge flat ellipsoid, so it only gives the errors.
  const fit = fitSphere(points, ellipsoid, FORMS.symmetric, field, 0);
  const { bias, matrix, residuals } = fit;
  const residual = Math.sqrt(squares(residuals) / residuals.length);
  const { coverage, plot } = coverageOf(
    points.map((point) => correctVector(fit, point)),
    'The field',
  );
  if (residual > HOPELESS * field)
    throw new InputError(
      'noEllipsoid',
      `These readings lie on no ellipsoid: the sensor may have been at rest. ${advice}`,
    );
  if (coverage < LEAST_COVERAGE)
    throw new InputError(
      'poorCoverage',
      `The readings cover only ${formatPercent(coverage)} of all directions. ${advice}`,
    );
  const noisier = refitNoisier(points, (residual / field) * radius);
  const pulls = bias.map((value, axis) => value - (noisier?.bias[axis] ?? Infinity));
  const pull = Math.hypot(...pulls) / radius;
  if (!noisier || pull > MOST_PULL)
    throw new InputError(
      'oneSided',
      `The readings lie too much on one side to show the bias. ${advice}`,
    );
  const biasErrors = fit.biasErrors.map((error, axis) => Math.hypot(error, pulls[axis]));
  const matrixErrors = fit.matrixErrors.map((row, i) =>
    row.map((error, j) => Math.hypot(error, field * noisier.matrix[i][j] - matrix[i][j])),
  );
  const problems = those([
    sound.length < whole.length &&
      warning(
        'glitches',
        `Left out as glitches, far from all the others: ${formatCount(whole.length - sound.length, 'reading')}.`,
      ),
    pull > NOTABLE_PULL &&
      warning(
        'oneSided',
        `The readings lie mostly on one side, which may move the bias by ${formatPercent(pull)} of the field. Turn the sensor upside down too.`,
      ),
    coverage < GOOD_COVERAGE &&
      warning(
        'poorCoverage',
        `The readings cover ${formatPercent(coverage)} of all directions, so the fit is less sure than its errors say. Turn the sensor towards the parts that the map shows as not visited.`,
      ),
    residual > POOR * field &&
      warning(
        'poorFit',
        `The field still varies by ${formatPercent(residual / field)}. Iron or a current may have moved near the sensor.`,
      ),
  ]);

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
          origin: originOf(given, 'an ellipsoid through a tumble', problems),
        },
      ],
    },
    problems,
  };
}
