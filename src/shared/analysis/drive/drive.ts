/** M·dv/dt = −b·v + η·V, with τ = M/b. */
import {
  formatEstimate,
  formatNumber,
  formatPercent,
  formatShort,
  formatUnit,
} from '#shared/base/format';
import { meanWithInterval, scaled, type Estimate } from '#shared/base/numerics/mean-interval';
import { fitLine, maxBy, median, moments } from '#shared/base/numerics/statistics';
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { scatterPlot } from '#shared/base/plot/scatter-plot';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning } from '#shared/base/problems/problem';
import { toSi } from '#shared/data/dataset/channel';
import { FULL_PWM } from '#shared/data/devices/fred/fred-columns';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import { driveFacts, type Fact } from '#shared/profile/describe-results';
import type { StoredDrive } from '#shared/profile/results';
import { axisOf, originOf, stated, type Analysis, type Given } from '../analysis';
import type { OptionsOf } from '../requests';
import { readMotorLog, type MotorLog } from './attempts';
import { attemptFigures, TIME_CONSTANTS_TO_STOP } from './stop-time';
import { fitTrace, type TraceFit } from './trace-fit';

type Options = OptionsOf<'drive'>;

const LEAST_SAMPLES = 6;
/** Shares of the speed's variance: a fit that shows no response at all, and a poor one. */
const [HOPELESS, POOR] = [0.3, 0.9];

const exactly = (value: number): Estimate => ({ value, lower: null, upper: null });

/** b = M/τ and η = v·b/V. `duty` is the share of the supply that gave the top speed. */
function physical(
  timeConstantS: Estimate,
  topSpeed: Estimate,
  speedUnit: string | null,
  { mass, supply }: Options,
  volts: number | null,
  duty: number | null,
): Omit<StoredDrive, 'origin' | 'encoderNoise'> {
  const linear = speedUnit === 'm/s' || speedUnit === null;
  const friction = mass && linear ? scaled(timeConstantS, (tau) => mass / tau) : null;
  const spread = ({ value, upper }: Estimate): number => Math.abs((upper ?? value) / value - 1);
  const coefficient = friction && volts ? (topSpeed.value * friction.value) / volts : null;
  const reach = friction?.upper
    ? Math.hypot(spread(friction), spread(topSpeed)) * Math.abs(coefficient ?? 0)
    : null;
  return {
    timeConstantS,
    topSpeed,
    speedUnit,
    fullSpeed: speedUnit === 'm/s' && duty ? Math.abs(topSpeed.value / duty) : null,
    mass: mass ?? null,
    supply: supply ?? null,
    friction,
    voltageCoefficient:
      coefficient === null
        ? null
        : {
            value: coefficient,
            lower: reach && coefficient - reach,
            upper: reach && coefficient + reach,
          },
  };
}

function fromStopTime(given: Given, options: Options): Analysis {
  const { stopTime, topSpeed, supply = null } = options;
  if (!stopTime || !topSpeed)
    throw new InputError(
      'noData',
      "It needs a motor's runs, or else both its stop time and its top speed.",
      [{ set: stopTime ? 'topSpeed' : 'stopTime' }],
    );
  const timeConstantS = stopTime / TIME_CONSTANTS_TO_STOP;
  const figures = {
    ...physical(exactly(timeConstantS), exactly(topSpeed), 'm/s', options, supply, 1),
    encoderNoise: null,
  };
  const drive = {
    ...figures,
    origin: originOf(given, `a stop time of ${stopTime} s`, []),
  } as StoredDrive;
  return {
    figures: { ...figures, stopTimeMethod: { timeConstantS } },
    facts: driveFacts(drive),
    tables: [],
    plots: [],
    stored: { drive },
    problems: [],
  };
}

/** The input at which the line through the moving levels meets zero speed. */
function deadBandOf({ levels }: TraceFit): number | null {
  const top = Math.max(...levels.map(({ speed }) => Math.abs(speed.value)));
  const moving = levels.filter(({ speed }) => Math.abs(speed.value) > 0.02 * top);
  const [inputs, speeds] = [
    moving.map(({ input }) => Math.abs(input)),
    moving.map(({ speed }) => Math.abs(speed.value)),
  ];
  return new Set(inputs).size > 1
    ? Math.max(0, moments(inputs).mean - moments(speeds).mean / fitLine(inputs, speeds).slope)
    : null;
}

function plotsOf({ attempts, speed, input }: MotorLog, fit: TraceFit): PlotSpec[] {
  const [shown, time] = [stated(speed), { label: 'Time', unit: 's' }];
  const each = (value: (measured: number, modelled: number) => number): [number, number][] =>
    attempts.flatMap(({ samples }, i) =>
      samples.map((sample, k): [number, number] => [
        sample.timeS,
        value(sample.speed, fit.modelled[i][k]),
      ]),
    );
  const curve =
    input &&
    fit.levels.length > 1 &&
    scatterPlot('Gain curve', axisOf(stated(input)), axisOf(shown), [
      {
        label: 'Steady speed',
        colour: 0,
        points: fit.levels.map((level) => [
          stated(input).of(level.input),
          shown.of(level.speed.value),
        ]),
      },
    ]);
  return [
    scatterPlot('Speed', time, axisOf(shown), [
      { label: 'Measured', colour: 0, points: each((measured) => shown.of(measured)) },
      {
        label: 'Model',
        colour: 1,
        style: attempts.length > 1 ? 'points' : 'line',
        points: each((_, modelled) => shown.of(modelled)),
      },
    ]),
    scatterPlot('Residuals', time, { label: 'Residual', unit: shown.unit }, [
      {
        label: 'Measured less model',
        colour: 0,
        points: each((measured, modelled) => shown.size(measured - modelled)),
      },
    ]),
    ...(curve ? [curve] : []),
  ];
}

/** The voltage behind an input, and its share of the supply. One with no unit is a duty up to 1, or else a PWM up to 255. */
function driveOf(
  { input }: MotorLog,
  largest: number,
  supply?: number,
): [volts: number | null, duty: number | null] {
  if (input && toSi(input).unit === 'V') return [largest, supply ? largest / supply : null];
  const full =
    input?.unit === '%'
      ? 100
      : Math.abs(largest) <= 1
        ? 1
        : Math.abs(largest) <= FULL_PWM
          ? FULL_PWM
          : null;
  return full ? [supply ? (supply * largest) / full : null, largest / full] : [null, null];
}

export function identifyDrive(given: Given, options: Options): Analysis {
  if (given.runs.length === 0) return fromStopTime(given, options);
  const all = readMotorLog(given.runs, options);
  const advice =
    'Check the power and the encoder, and record a run with an input that is beyond the dead band.';
  const moves = ({ samples }: MotorLog['attempts'][number]): boolean =>
    samples.length >= LEAST_SAMPLES && samples.some(({ speed }) => speed !== samples[0].speed);
  if (!all.attempts.some(moves))
    throw new InputError(
      'constant',
      `The speed never changes: the motor never moves, or the run is too short. ${advice}`,
    );
  if (all.attempts.every(({ changes }) => changes.length === 0))
    throw new InputError('noExcitation', `The input is always zero. ${advice}`);
  // At one input level a run with no motion is a fault; among several it shows the dead band.
  const log = all.input
    ? { ...all, attempts: all.attempts.filter(({ samples }) => samples.length > 0) }
    : { ...all, attempts: all.attempts.filter(moves) };
  const fit = fitTrace(log.attempts, log.windowed);
  if (!(fit.explained > HOPELESS))
    throw new InputError(
      'misfit',
      `The speed does not follow the input: the motor never moves, or these are the wrong columns. ${advice}`,
    );

  const top = maxBy(fit.levels.toReversed(), ({ input }) => Math.abs(input)) ?? fit.levels[0];
  const speedUnit = toSi(log.speed).unit;
  const [volts, duty] = driveOf(log, top.input, options.supply);
  const windowS = median(
    log.attempts.flatMap(({ samples }) => samples.map(({ fromS, timeS }) => timeS - fromS)),
  );
  // Each end of a window misses a uniform part of a count: 2/12 of a count² in all.
  const encoderNoise = log.windowed ? 1 / (windowS * Math.sqrt(6)) : null;
  const attempts = log.attempts.map((attempt) => {
    const own =
      log.input && log.attempts.length > 1 && moves(attempt) && attempt.changes.length > 0
        ? fitTrace([attempt], log.windowed)
        : null;
    return {
      ...attemptFigures(attempt),
      timeConstantS: own?.timeConstantS.value ?? null,
      delayS: own?.delayS.value ?? null,
    };
  });
  const [stopTimeS, topSpeed, speedByDistance] = (
    ['stopTimeS', 'topSpeed', 'speedByDistance'] as const
  ).map((key) => meanWithInterval(attempts.map((each) => each[key])));
  const stopTimeMethod = {
    timeConstantS: stopTimeS && stopTimeS.value / TIME_CONSTANTS_TO_STOP,
    stopTimeS,
    topSpeed,
    speedByDistance,
  };
  const taus = moments(attempts.map(({ timeConstantS }) => timeConstantS ?? NaN));
  const slip = speedByDistance ? top.speed.value / speedByDistance.value - 1 : 0;
  const problems = those([
    log.attempts.length < all.attempts.length &&
      warning(
        'runsLeftOut',
        `${all.attempts.length - log.attempts.length} of the runs never moved, and were left out.`,
      ),
    fit.explained < POOR &&
      warning(
        'poorFit',
        `A first-order drive explains only ${formatPercent(fit.explained)} of the speed's variance.`,
      ),
    taus.max > 1.25 * taus.min &&
      warning(
        'runsDisagree',
        `The time constant ranges from ${formatNumber(taus.min)} to ${formatNumber(taus.max)} s between the runs, so one value is a compromise.`,
      ),
    (fit.timeConstantS.upper ?? Infinity) > 2 * fit.timeConstantS.value &&
      warning(
        'poorlyDetermined',
        'The time constant is poorly determined. Sample faster, or let the speed settle.',
      ),
    Math.abs(slip) > 0.1 &&
      warning(
        'slip',
        `The encoder and the distance sensor differ by ${formatPercent(Math.abs(slip))} on the top speed. Check the wheel's diameter, and for slip.`,
      ),
    options.mass &&
      speedUnit !== 'm/s' &&
      warning(
        'unit',
        `The speed is not in a known unit of length, so ${speedUnit === null ? 'it is taken as m/s for η' : 'b and η are left out'}.`,
        unitRemedies([log.speed], 'speed'),
      ),
    options.supply &&
      log.input &&
      volts !== top.input &&
      duty &&
      warning(
        'assumedDuty',
        `The largest input, ${formatShort(top.input)}, is taken as ${formatPercent(duty, 3)} of the supply.`,
      ),
  ]);

  const figures = {
    ...physical(fit.timeConstantS, top.speed, speedUnit, options, volts, duty),
    encoderNoise,
  };
  const drive = {
    ...figures,
    origin: originOf(given, 'a fit to the whole trace', problems),
  } as StoredDrive;
  const deadBand = deadBandOf(fit);
  const more: (Fact | false)[] = [
    ['Delay', formatEstimate(fit.delayS, 's')],
    deadBand !== null && [
      'Dead band',
      `${formatNumber(deadBand)} ${formatUnit(log.input && toSi(log.input).unit)}`,
    ],
    stopTimeS !== null && ['Stop time', formatEstimate(stopTimeS, 's')],
    stopTimeS !== null && ['τ by the stop time', `${formatNumber(stopTimeMethod.timeConstantS)} s`],
    speedByDistance !== null && [
      'Speed by the distance',
      formatEstimate(speedByDistance, speedUnit),
    ],
  ];
  const columns = (
    [
      ['Top speed', 'topSpeed'],
      ['By the distance', 'speedByDistance'],
      ['Stop time (s)', 'stopTimeS'],
      ['Own τ (s)', 'timeConstantS'],
      ['Own delay (s)', 'delayS'],
    ] as const
  ).filter(([, key]) => attempts.some((each) => each[key] !== null));
  const heading = (label: string, key: string): string =>
    /speed/i.test(key) && speedUnit ? `${label} (${formatUnit(speedUnit)})` : label;
  return {
    figures: {
      ...figures,
      delayS: fit.delayS,
      deadBand,
      levels: fit.levels,
      residual: fit.residual,
      stopTimeMethod,
      attempts,
    },
    facts: [...driveFacts(drive), ...more.filter((fact) => fact !== false)],
    tables:
      attempts.length > 1
        ? [
            [
              ['Run', ...columns.map(([label, key]) => heading(label, key))],
              ...attempts.map((each) => [
                each.name,
                ...columns.map(([, key]) => formatNumber(each[key], 4)),
              ]),
            ],
          ]
        : [],
    plots: plotsOf(log, fit),
    stored: { drive },
    problems,
  };
}
