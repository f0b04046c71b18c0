import { formatList } from '#shared/base/format';
import {
  eulerAngles,
  orientationErrors,
  relativeRotation,
  type Quaternion,
} from '#shared/base/numerics/quaternion';
import { zeros } from '#shared/base/numerics/small-matrix';
import { moments } from '#shared/base/numerics/statistics';
import { InputError } from '#shared/base/problems/input-error';
import { distinct, warning, type Problem } from '#shared/base/problems/problem';
import { AXES } from '#shared/base/units/quantities';
import { converted, toSi, type Channel } from '#shared/data/dataset/channel';
import { requireTime, type Dataset } from '#shared/data/dataset/dataset';
import { selectChannels } from '#shared/data/dataset/select-channels';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Column, TimedColumns } from '#shared/data/reading/columns';
import type { Timeline } from '#shared/data/time/timeline';
import { sensorChannels } from '#shared/profile/noise/sensor-channels';
import type { Profile } from '#shared/profile/profile';
import { SENSOR_QUANTITIES } from '../files/model-settings';
import { Orienter, type ImuColumns } from './madgwick';
import type { OrientOptions } from './orient-options';

export interface OrientationSummary {
  rows: number;
  beta: number;
  betaOrigin: string;
  columns: string[];
  final: { roll: number; pitch: number; yaw: number };
  /** In rad, against true_qw, true_qx, true_qy and true_qz. Heading needs the magnetometer. */
  rmse: { total: number | null; heading: number | null; inclination: number } | null;
  problems: Problem[];
}

export type Orientation = TimedColumns & { timeline: Timeline; summary: OrientationSummary };

/** Madgwick's own choices. */
const DEFAULT_BETA = { withField: 0.041, without: 0.033 };
const SENSOR_NAMES = ['gyroscope', 'accelerometer', 'magnetometer'] as const;
const QUATERNION_NAMES = ['qw', 'qx', 'qy', 'qz'];
/** Beyond any common gyroscope's range in rad/s, and ordinary in deg/s. */
const FASTEST_RATE = 40;

function findChannels(
  dataset: Dataset,
  sensors: number,
  named: string[] | undefined,
  taken: Channel[],
): Channel[] {
  const wanted = SENSOR_NAMES.slice(0, sensors);
  const order = `the x, y and z of the ${formatList(wanted)}, in that order`;
  if (named) {
    const channels = selectChannels(dataset, named);
    if (channels.length === 3 * sensors) return channels;
    throw new InputError(
      'noTriad',
      `${channels.length} columns were given for an IMU. It needs ${3 * sensors}: ${order}.`,
    );
  }
  return wanted.flatMap((sensor) =>
    AXES.map((axis) => {
      const found = dataset.channels.find(
        (channel) =>
          channel.quantity === SENSOR_QUANTITIES[sensor] &&
          channel.axis === axis &&
          !taken.includes(channel),
      );
      if (found) return found;
      throw new InputError(
        'noColumn',
        `There is no column for the ${sensor}'s ${axis} axis. It needs ${order}.`,
        [{ set: 'columns' }],
      );
    }),
  );
}

function imuColumns(channels: Channel[], problems: Problem[]): ImuColumns {
  const [gyroscope, accelerometer, magnetometer] = [0, 3, 6].map((start) =>
    channels.slice(start, start + 3).map((channel) => converted(channel.values, toSi(channel))),
  );
  const gyros = channels.slice(0, 3);
  const stray = gyros.find(({ quantity }) => quantity && quantity !== 'angularRate');
  if (stray)
    throw new InputError(
      'wrongQuantity',
      `"${stray.name}" is not an angular rate. The gyroscope's columns come first.`,
    );
  if (gyros.some((channel) => toSi(channel).unit !== 'rad/s')) {
    const fastest = Math.max(
      ...gyroscope.map((values) => moments(values)).flatMap(({ min, max }) => [-min, max]),
    );

    if (fastest > FASTEST_RATE)
      throw new InputError(
        'unit',
        'The gyroscope has no known unit, and its numbers are too large for rad/s.',
        unitRemedies(gyros, 'angularRate'),
      );
    problems.push(
      warning(
        'unit',
        'The gyroscope has no known unit, and is taken to be in rad/s.',
        unitRemedies(gyros, 'angularRate'),
      ),
    );
  }
  return { gyroscope, accelerometer, magnetometer: channels.length > 6 ? magnetometer : undefined };
}

/** β = √(3/4)·ω, where ω is the gyroscope's RMS error: √(N²·f + B² + K²·T) over a record of length T. */
function betaOfProfile(profile: Profile, rateHz: number, durationS: number): number {
  const variances = sensorChannels(profile, 'gyroscope').map((channel) => {
    const [N, B, K] = [channel.white, channel.biasInstability, channel.randomWalk].map(
      (term) => term?.value ?? term?.upper ?? 0,
    );
    return N * N * rateHz + B * B + K * K * durationS;
  });
  return Math.sqrt(0.75 * moments(variances).mean);
}

function score(
  dataset: Dataset,
  estimate: Column[],
  options: OrientOptions,
): OrientationSummary['rmse'] {
  const truth = QUATERNION_NAMES.flatMap(
    (name) => dataset.channels.find((each) => each.name === `true_${name}`) ?? [],
  );
  const [counts] = options.scoreWhere ? selectChannels(dataset, [options.scoreWhere]) : [];
  if (truth.length < 4) return null;
  const at = (columns: { values: Float64Array }[], row: number): Quaternion =>
    columns.slice(0, 4).map(({ values }) => values[row]) as Quaternion;
  const squares = [0, 0, 0];
  let count = 0;
  for (let row = 0; row < dataset.rows; row++) {
    const errors = orientationErrors(at(estimate, row), at(truth, row));
    if (Number.isNaN(errors[0]) || (counts && !counts.values[row])) continue;
    errors.forEach((error, i) => (squares[i] += error * error));
    count++;
  }
  const [total, heading, inclination] = squares.map((sum) => Math.sqrt(sum / count));
  if (count === 0) return null;
  return options.magnetometer
    ? { total, heading, inclination }
    : { total: null, heading: null, inclination };
}

interface OrientContext {
  profile?: Profile;
  onProgress?(done: number): void;
  /** Those of the rows before, to go on from. It is filled if it is empty. */
  orienters?: Orienter[];
}

export function orient(
  dataset: Dataset,
  options: OrientOptions,
  { profile, onProgress, orienters = [] }: OrientContext = {},
): Orientation {
  const timeline = requireTime(dataset);
  const { timeS, rateHz } = timeline;
  const { rows } = dataset;
  const problems = [...dataset.problems];
  const sensors = options.magnetometer ? 3 : 2;
  const second = options.second ? findChannels(dataset, sensors, options.second, []) : [];
  const first = findChannels(dataset, sensors, options.columns, second);
  const [beta, betaOrigin] =
    options.beta !== undefined
      ? [options.beta, 'set by you']
      : profile
        ? [
            betaOfProfile(profile, rateHz, timeS[rows - 1] - timeS[0]),
            `√(3/4·(N²·f + B² + K²·T)), from "${profile.name}"`,
          ]
        : [
            options.magnetometer ? DEFAULT_BETA.withField : DEFAULT_BETA.without,
            "Madgwick's own choice",
          ];
  if (options.beta === undefined && profile) {
    problems.push(
      warning(
        'betaFromProfile',
        "A β from the profile covers the gyroscope's noise, not a constant bias. If roll or pitch drifts, it is too low.",
        [{ set: 'beta' }],
      ),
    );
  }
  const sources = [first, ...(options.second ? [second] : [])].map((channels, i) =>
    (orienters[i] ??= new Orienter(beta)).over(timeS, imuColumns(channels, problems)),
  );

  const angles = [
    'roll',
    'pitch',
    'yaw',
    ...(options.second ? AXES.map((axis) => `relative_${axis}`) : []),
  ];
  const columns = [...QUATERNION_NAMES, ...angles].map((name, i) => ({
    name,
    unit: i < 4 ? null : 'rad',
    values: zeros(rows).fill(NaN),
  }));
  for (let row = 0; row < rows; row++) {
    const [q, other] = sources.map((source) => source(row));
    const results = q
      ? [...q, ...eulerAngles(q), ...(other ? relativeRotation(q, other) : [])]
      : [];
    results.forEach((value, i) => (columns[i].values[row] = value));
    if (row % 1024 === 0) onProgress?.(row / rows);
  }
  const [roll, pitch, yaw] = columns.slice(4).map(({ values }) => values[rows - 1]);
  if (Number.isNaN(roll))
    throw new InputError(
      'constant',
      'The accelerometer never gives a direction: its columns are empty or zero.',
    );
  const used = [...first, ...second].map(({ name }) => name);
  const rmse = score(dataset, columns, options);
  return {
    timeS,
    timeline,
    columns,
    summary: {
      rows,
      beta,
      betaOrigin,
      columns: used,
      final: { roll, pitch, yaw },
      rmse,
      problems: distinct(problems),
    },
  };
}
