import { formatNumber } from '#shared/base/format';
import { squares } from '#shared/base/numerics/least-squares';
import { normalised } from '#shared/base/numerics/quaternion';
import { maxBy, moments, sum } from '#shared/base/numerics/statistics';
import { scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import { RADIANS_PER_DEGREE, STANDARD_GRAVITY } from '#shared/base/units/quantities';
import { inSi, toSi, type Channel } from '#shared/data/dataset/channel';
import { requireTime } from '#shared/data/dataset/dataset';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Fact } from '#shared/profile/describe-results';
import { originOf, type Analysis, type Given, type Run } from '../../analysis';
import type { OptionsOf } from '../../requests';
import { fitPoses } from './pose-fit';
import { stillSpans, type StillSpan } from './still-spans';
import { affineTable, correctVector, coverageOf, extent, findTriad, triadOf } from './triad';
import { fitTurns, type Turn, type TurnFit } from './turn-fit';

const LEAST_TURNS = 6;
/** In rad: a turn that shows in gravity, and an RMS miss that means the fit has failed. */
const [LEAST_TURN, HOPELESS] = [0.15, 0.1];
/** A scale that is known no better than this share is not worth applying. */
const VAGUE = 0.02;
/** In rad/s: more than any gyroscope's noise at rest, and more than a cheap one's bias. */
const [MOST_NOISE, LARGE_BIAS] = [0.1, 0.5];
const IDENTITY = [
  [1, 0, 0],
  [0, 1, 0],
  [0, 0, 1],
];

const spansOf = (triad: Channel[], { dataset }: Run): StillSpan[] =>
  stillSpans(triad.map(inSi), dataset.timeline?.rateHz);

/** How far a sensor's still levels differ, against its noise: far for an accelerometer, not for a gyroscope. */
function wander(triad: Channel[], run: Run): number {
  const spans = spansOf(triad, run);
  return spans.length < 2
    ? 0
    : extent(spans.map(({ mean }) => mean)).spreads[2] / Math.hypot(...spans[0].error);
}

/** Both sensors are in one file, or each is in its own with the same rows. */
function findSensors(
  { runs }: Given,
  { columns, accelerometer }: OptionsOf<'gyro'>,
): { run: Run; gyro: Channel[]; accel: Channel[] | null } {
  if (runs.length === 1) {
    const gyro = triadOf(runs[0], 'angularRate', columns);
    const others = {
      ...runs[0],
      dataset: {
        ...runs[0].dataset,
        channels: runs[0].dataset.channels.filter((channel) => !gyro.includes(channel)),
      },
    };
    return {
      run: runs[0],
      gyro,
      accel: accelerometer
        ? triadOf(runs[0], 'acceleration', accelerometer, 'accelerometer')
        : findTriad(others, 'acceleration'),
    };
  }
  if (runs.length > 2 || runs[0].dataset.rows !== runs[1].dataset.rows) {
    throw new InputError(
      'severalRuns',
      "Give one recording of all the poses and turns, or two files with the same rows: the gyroscope's and the accelerometer's.",
    );
  }
  const other = maxBy(runs, (run) => {
    const triad = findTriad(run, 'acceleration');
    return triad ? wander(triad, run) : -1;
  });
  const run = runs[other === runs[0] ? 1 : 0];
  return {
    run,
    gyro: triadOf(run, 'angularRate', columns),
    accel: triadOf(other ?? run, 'acceleration', accelerometer, 'accelerometer'),
  };
}

function turnsBetween(poses: StillSpan[], rates: Float64Array[], bias: number[], run: Run): Turn[] {
  const { timeS, breaks } = requireTime(run.dataset);
  const fit = fitPoses(poses, STANDARD_GRAVITY);
  const directions = poses.map(({ mean }) => normalised<number[]>(correctVector(fit, mean)) ?? []);
  return poses.slice(1).flatMap(({ start: end }, i): Turn[] => {
    const [start, from, to] = [poses[i].end, directions[i], directions[i + 1]];
    const steps = new Float64Array(3 * (end - start)).map((_, k) => {
      const [row, axis] = [start + Math.floor(k / 3), k % 3];
      return (
        ((rates[axis][row] + rates[axis][row + 1]) / 2 - bias[axis]) * (timeS[row + 1] - timeS[row])
      );
    });
    const whole = steps.every(Number.isFinite) && !breaks.some((row) => row > start && row <= end);
    return whole && Math.hypot(...from.map((part, axis) => part - to[axis])) > LEAST_TURN
      ? [{ from, to, steps }]
      : [];
  });
}

function scaleFromTurns(turns: Turn[]): TurnFit {
  if (turns.length < LEAST_TURNS)
    throw new InputError(
      'tooFewTurns',
      `It needs ${LEAST_TURNS} turns or more between still poses, with no gap in them, and ${turns.length} were found.`,
    );
  const fit = fitTurns(turns);
  if (!(Math.sqrt(squares(fit.misses) / turns.length) < HOPELESS)) {
    throw new InputError(
      'turnsDisagree',
      "The turns do not lead from pose to pose. Both sensors' axes must point the same way, and the gyroscope must not clip.",
    );
  }
  if (
    Math.max(...fit.matrixErrors.flat()) <
    VAGUE * Math.min(...fit.matrix.map((row, i) => Math.abs(row[i])))
  )
    return fit;
  throw new InputError(
    'undetermined',
    'The turns do not determine it. Turn about each of the three axes while that axis is level.',
  );
}

export function calibrateGyroscope(given: Given, options: OptionsOf<'gyro'>): Analysis {
  const { run, gyro, accel } = findSensors(given, options);
  const rates = gyro.map(inSi);
  const rawUnit = toSi(gyro[0]).unit;
  const weigh = (span: StillSpan): number => span.end - span.start;
  const noise = (span: StillSpan): number => Math.hypot(...span.error) * Math.sqrt(weigh(span));
  // Stillness is judged against the quietest windows, which in data that always move are not still.
  const rests = spansOf(gyro, run).filter(
    (span) => rawUnit !== 'rad/s' || noise(span) < MOST_NOISE,
  );
  const poses = accel ? spansOf(accel, run) : [];
  if (rests.length === 0)
    throw new InputError(
      'neverStill',
      'The gyroscope is never at rest in these data. Leave it still for ten seconds, and then turn it from pose to pose.',
    );
  // A steady turn is still too, so rest is the level that most of the still rows share.
  const alike = (span: StillSpan): StillSpan[] =>
    rests.filter(
      ({ mean }) =>
        Math.hypot(...mean.map((part, axis) => part - span.mean[axis])) <= 2 * noise(span),
    );
  const resting = maxBy(rests.map(alike), (spans) => sum(spans.map(weigh))) ?? rests;
  const bias = [0, 1, 2].map(
    (axis) => sum(resting.map((span) => span.mean[axis] * weigh(span))) / sum(resting.map(weigh)),
  );
  const biasErrors = [0, 1, 2].map(
    (axis) =>
      moments(resting.map(({ mean }) => mean[axis])).std / Math.sqrt(resting.length) ||
      resting[0].error[axis],
  );

  const problems: Problem[] = [];
  if (rawUnit === 'rad/s' && Math.hypot(...bias) > LARGE_BIAS)
    problems.push(
      warning(
        'largeBias',
        `A bias of ${formatNumber(Math.hypot(...bias) / RADIANS_PER_DEGREE)} deg/s is very large. Check that the sensor was at rest and not turning steadily, and check the unit.`,
        unitRemedies(gyro, 'angularRate'),
      ),
    );
  let turns: Turn[] = [];
  let scaled: TurnFit | null = null;
  try {
    if (!accel)
      throw new InputError(
        'noAccelerometer',
        "It needs an accelerometer's poses too, in the same recording or a second file .",
        [{ set: 'accelerometer' }],
      );
    turns = turnsBetween(poses, rates, bias, run);
    scaled = scaleFromTurns(turns);
  } catch (error) {
    if (!(error instanceof InputError)) throw error;
    problems.push(
      warning(
        'biasOnly',
        `Only the bias was found, not the scale or misalignment. ${error.message}`,
        error.remedies,
      ),
    );
  }
  const {
    matrix = IDENTITY,
    matrixErrors = IDENTITY.map(() => [0, 0, 0]),
    misses = [],
  } = scaled ?? {};
  const residual = scaled && Math.sqrt(squares(misses) / misses.length);
  const method = scaled ? 'bias at rest, and the matrix from turns' : 'bias at rest';
  const correction = {
    kind: 'gyro' as const,
    channels: gyro.map(({ name }) => name),
    rawUnit,
    unit: scaled ? 'rad/s' : rawUnit,
    bias,
    matrix,
  };
  const ofTurns: Fact[] =
    residual === null
      ? []
      : [
          ['Turns', String(turns.length)],
          ['RMS miss after a turn', `${formatNumber(residual / RADIANS_PER_DEGREE)}°`],
        ];
  return {
    figures: { bias, matrix, residual, biasErrors, matrixErrors, method, turns: misses.length },
    facts: [['Method', method], ['Spans at rest', String(resting.length)], ...ofTurns],
    tables: [affineTable({ bias, matrix }, biasErrors, matrixErrors, rawUnit)],
    plots: [
      ...(scaled
        ? [
            coverageOf(
              turns.map(({ to }) => to),
              'Gravity after each turn',
            ).plot,
            scatterPlot(
              'Residuals',
              { label: 'Turn', unit: null },
              { label: 'Miss', unit: 'deg' },
              [
                {
                  label: 'After calibration',
                  colour: 0,
                  points: misses.map((size, i) => [i + 1, size / RADIANS_PER_DEGREE]),
                },
              ],
            ),
          ]
        : []),
      scatterPlot(
        'Level at rest, less the bias',
        { label: 'Span at rest', unit: null },
        { label: 'Rate', unit: rawUnit },
        gyro.map(({ name }, axis) => ({
          label: name,
          colour: axis,
          points: resting.map(({ mean }, i) => [i + 1, mean[axis] - bias[axis]]),
        })),
      ),
    ],
    stored: {
      calibrations: [
        {
          correction,
          residual: residual ?? 0,
          standardErrors: [...biasErrors, ...matrixErrors.flat()],
          origin: originOf(given, method, problems),
        },
      ],
    },
    problems,
  };
}
