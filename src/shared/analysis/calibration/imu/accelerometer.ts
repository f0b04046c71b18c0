import { formatNumber, formatPercent } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning } from '#shared/base/problems/problem';
import { STANDARD_GRAVITY } from '#shared/base/units/quantities';
import { inSi, toSi } from '#shared/data/dataset/channel';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { originOf, type Analysis, type Given } from '../../analysis';
import type { OptionsOf } from '../../requests';
import { fitPoses } from './pose-fit';
import { stillSpans } from './still-spans';
import { affineTable, correctVector, coverageOf, triadOf } from './triad';

/** Shares of g: a residual that is poor, and one that means these are no poses of an accelerometer. */
const [POOR, HOPELESS] = [0.005, 0.05];

const CAVEATS = {
  'six faces': warning(
    'levelAssumed',
    'Six faces take the surface as level and the faces as square: any tilt of them shows as misalignment, and is not in the errors. Tilted poses would free the fit from that.',
  ),
  'poses, without misalignment': warning(
    'noMisalignment',
    'These poses do not determine the misalignment, so it is left out. Add poses that are tilted between the faces, 12 or more in all.',
  ),
  poses: null,
};

/** The poses of all the data count together. */
export function calibrateAccelerometer(
  given: Given,
  { columns, gravity = STANDARD_GRAVITY }: OptionsOf<'accel'>,
): Analysis {
  const triads = given.runs.map((run) => triadOf(run, 'acceleration', columns));
  const rawUnit = toSi(triads[0][0]).unit;
  if (triads.some(([channel]) => toSi(channel).unit !== rawUnit))
    throw new InputError(
      'mixedUnits',
      'The data are not all in one unit.',
      unitRemedies(triads.flat(), 'acceleration'),
    );
  const spans = triads.flatMap((triad, run) =>
    stillSpans(triad.map(inSi), given.runs[run].dataset.timeline?.rateHz),
  );
  const fit = fitPoses(spans, gravity);
  const { bias, matrix, biasErrors, matrixErrors, residuals, method } = fit;
  const residual = Math.sqrt(squares(residuals) / residuals.length);
  if (!(residual < HOPELESS * gravity))
    throw new InputError(
      'noEllipsoid',
      'These poses lie on no ellipsoid, so they are not those of a still accelerometer.',
      [{ set: 'columns' }],
    );
  const problems = those([
    CAVEATS[method],
    residual > POOR * gravity &&
      warning(
        'poorFit',
        `The poses still miss g by ${formatPercent(residual / gravity)}. The sensor may have moved within a pose, or warmed up.`,
      ),
    method !== 'six faces' &&
      spans.length <= 6 &&
      warning('exactFit', 'Six poses are fitted exactly, so the errors are unknown.'),
  ]);
  const { coverage, plot } = coverageOf(
    spans.map(({ mean }) => correctVector(fit, mean)),
    'Gravity in each pose',
  );
  const correction = {
    kind: 'accel' as const,
    channels: triads[0].map(({ name }) => name),
    rawUnit,
    unit: 'm/s^2',
    bias,
    matrix,
  };
  return {
    figures: {
      bias,
      matrix,
      residual,
      biasErrors,
      matrixErrors,
      method,
      poses: spans.length,
      coverage,
      gravity,
    },
    facts: [
      ['Method', method],
      ['Still poses', String(spans.length)],
      ['Coverage', formatPercent(coverage)],
      ['RMS error of |a|', `${formatNumber(residual)} m/s²`],
      ['Worst pose', `${formatNumber(Math.max(...residuals.map(Math.abs)))} m/s²`],
    ],
    tables: [affineTable(fit, biasErrors, matrixErrors, rawUnit)],
    plots: [
      plot,
      scatterPlot('Residuals', { label: 'Pose', unit: null }, { label: '|a| − g', unit: 'm/s^2' }, [
        {
          label: 'After calibration',
          colour: 0,
          points: residuals.map((value, i) => [i + 1, value]),
        },
      ]),
    ],
    stored: {
      calibrations: [
        {
          correction,
          residual,
          standardErrors: [...biasErrors, ...matrixErrors.flat()],
          origin: originOf(given, method, problems),
        },
      ],
    },
    problems,
  };
}
