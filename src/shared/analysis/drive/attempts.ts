/** A motor's runs: FRED's attempts, or any log of an input and a speed. */
import { median } from '#shared/base/numerics/statistics';
import { about, InputError } from '#shared/base/problems/input-error';
import { inSi, toSi, type Channel } from '#shared/data/dataset/channel';
import { requireTime } from '#shared/data/dataset/dataset';
import { FULL_PWM, RUN_STATUS } from '#shared/data/devices/fred/fred-columns';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { channelOf, type Run } from '../analysis';
import type { OptionsOf } from '../requests';

export interface Attempt {
  name: string;
  /** The input is zero before the first of these. */
  changes: { timeS: number; input: number }[];
  /** `fromS` is where the sample's window starts: its own time, for a speed that is not a mean. */
  samples: { fromS: number; timeS: number; speed: number; distance: number }[];
  /** As the robot itself reported it. */
  stopTimeS: number | null;
}

export interface MotorLog {
  attempts: Attempt[];
  speed: Channel;
  /** Null for FRED's attempts, which are at full PWM. */
  input: Channel | null;
  windowed: boolean;
}

const named = ({ dataset }: Run, name: string): Channel | undefined =>
  dataset.channels.find((channel) => channel.name.toLowerCase() === name.toLowerCase());

/** The motors start at time zero, and are cut at the first sample whose input is zero. */
function fredAttempts(run: Run): Attempt[] | null {
  const [attempt, status, speed, distance, stopTime, since] = [
    'attempt',
    'status',
    'speed',
    'distance',
    'stopTime',
    'currentTime',
  ].map((name) => {
    const channel = named(run, name);
    return channel && inSi(channel);
  });
  const seconds = since ?? run.dataset.timeColumn?.values.map((ms) => ms * 1e-3);
  if (!attempt || !speed || !seconds) return null;
  const rows = [...attempt.keys()].filter((row) =>
    Number.isFinite(attempt[row] + seconds[row] + speed[row]),
  );
  const starts = rows.filter(
    (row, i) =>
      i === 0 || attempt[row] !== attempt[rows[i - 1]] || seconds[row] < seconds[rows[i - 1]],
  );
  return starts.map((start, k) => {
    const own = rows.filter((row) => row >= start && row < (starts[k + 1] ?? Infinity));
    const cutS = seconds[own.find((row) => (status?.[row] ?? 0) >= RUN_STATUS['input 0']) ?? -1];
    const usualS = median(own.map((row, i) => seconds[row] - seconds[own[i - 1]]));
    const reported = own.map((row) => stopTime?.[row] ?? NaN).findLast((time) => time > 0);
    const samples = own.map((row, i) => {
      const sinceLastS = seconds[row] - (seconds[own[i - 1]] ?? 0);
      // After a lost sample the window is still the usual one.
      return {
        fromS: seconds[row] - (sinceLastS > 1.6 * usualS ? usualS : sinceLastS),
        timeS: seconds[row],
        speed: Math.abs(speed[row]),
        distance: distance?.[row] ?? NaN,
      };
    });
    // Some firmware counts the stop from the start, not from the cut.
    const stopTimeS =
      reported === undefined
        ? null
        : reported > seconds[own[own.length - 1]] - cutS + 3 * usualS
          ? reported - cutS
          : reported;
    const changes = [
      { timeS: 0, input: FULL_PWM },
      ...(cutS === undefined ? [] : [{ timeS: cutS, input: 0 }]),
    ];
    return {
      name: `attempt ${attempt[start]}`,
      changes,
      samples: samples.filter(({ fromS, timeS }) => timeS > fromS),
      stopTimeS,
    };
  });
}

function loggedAttempt(run: Run, input: Channel, speed: Channel, windowed: boolean): Attempt {
  const { timeS } = about(run.origin.name, () => requireTime(run.dataset));
  const [inputs, speeds] = [inSi(input), inSi(speed)];
  const changes: Attempt['changes'] = [];
  inputs.forEach((value, row) => {
    if (Number.isFinite(value) && value !== (changes.at(-1)?.input ?? 0))
      changes.push({ timeS: timeS[row], input: value });
  });
  const rows = [...speeds.keys()].filter((row) => Number.isFinite(speeds[row]));
  const samples = rows.map((row, i) => ({
    fromS: timeS[windowed ? (rows[i - 1] ?? row) : row],
    timeS: timeS[row],
    speed: speeds[row],
    distance: NaN,
  }));
  return { name: run.origin.name.replace(/^.*[\\/]/, ''), changes, samples, stopTimeS: null };
}

export function readMotorLog(runs: readonly Run[], options: OptionsOf<'drive'>): MotorLog {
  const ofFred = options.input ? [] : runs.map(fredAttempts);
  if (ofFred.length > 0 && ofFred.every((attempts) => attempts !== null)) {
    return {
      attempts: ofFred.flat().filter(({ samples }) => samples.length > 0),
      speed: channelOf(runs[0], 'speed'),
      input: null,
      windowed: true,
    };
  }
  const pick = (
    run: Run,
    given: string | undefined,
    what: 'input' | 'speed',
    pattern: RegExp,
  ): Channel => {
    const likely = run.dataset.channels.filter(({ name }) => pattern.test(name));
    if (given || likely.length === 1) return given ? channelOf(run, given) : likely[0];
    throw new InputError(
      'noColumn',
      `${run.origin.name}: No one column is plainly the motor's ${what}.`,
      [{ set: what, choices: run.dataset.channels.map(({ name }) => name) }],
    );
  };
  const columns = runs.map((run) => [
    pick(run, options.input, 'input', /^(?:input|pwm|volt|duty|command|u$)/i),
    pick(run, options.speed, 'speed', /^(?:speed|rpm|velocity$)/i),
  ]);
  const [[input, speed]] = columns;
  if (
    columns.some((pair) =>
      pair.some((channel, i) => toSi(channel).unit !== toSi(columns[0][i]).unit),
    )
  ) {
    throw new InputError(
      'mixedUnits',
      'The runs are not all in the same units.',
      unitRemedies(columns.flat()),
    );
  }
  const { windowed = false } = options;
  return {
    attempts: runs.map((run, i) => loggedAttempt(run, columns[i][0], columns[i][1], windowed)),
    speed,
    input,
    windowed,
  };
}
