import { formatNumber, formatShort, formatUnit } from '#shared/base/format';
import { median, moments, quantile } from '#shared/base/numerics/statistics';
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { scatterPlot, type Scatter } from '#shared/base/plot/scatter-plot';
import { about, InputError } from '#shared/base/problems/input-error';
import { labelled, those, warning, type Problem } from '#shared/base/problems/problem';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import { inSi, toSi, type Channel } from '#shared/data/dataset/channel';
import { selectChannels } from '#shared/data/dataset/select-channels';
import type { Divider } from '#shared/data/meaning/correction';
import { unitRemedies } from '#shared/data/meaning/unit-remedies';
import type { Fact } from '#shared/profile/describe-results';
import type { Calibration } from '#shared/profile/results';
import {
  axisOf,
  channelOf,
  channelsOf,
  leftOut,
  originOf,
  stated,
  type Analysis,
  type Given,
} from '../../analysis';
import type { OptionsOf } from '../../requests';
import { pairsOf, type Pair } from '../curves/curve-fits';
import { fitFlex, type FlexFit } from './flex-fit';
import { dividerDoubts, resistances } from './flex-readings';

const LEAST_R_SQUARED = 0.995;
/** Shares of the others' gain, and of the linear range, beyond which a difference is pointed out. */
const ODD_GAIN = 0.5;
const NOTABLE = 0.03;

type Sensor = FlexFit & {
  name: string;
  noiseVariance: number | null;
  untrimmedNoiseVariance: number | null;
  measurementVariance: number;
  suspect: boolean;
};
type Shown = ReturnType<typeof stated>;

function dividerOf({
  resistance,
  voltage,
  supply,
  fixed,
  across,
}: OptionsOf<'flex'>): Divider | null {
  if (resistance && !voltage) return null;
  if (voltage && !resistance && supply && fixed && across) return { supply, fixed, across };
  throw new InputError(
    'noDivider',
    "Give the sensor's resistance, or else its voltage with the supply, the fixed resistor and which of the two the voltage is across.",
  );
}

/** Trimming to the 5th and 95th percentiles hides spikes, and understates Gaussian noise by 38 %. */
function noiseOf(
  angles: Float64Array,
  trim = false,
): Pick<Sensor, 'noiseVariance' | 'untrimmedNoiseVariance'> {
  const whole = moments(angles).std ** 2;
  if (Number.isNaN(whole))
    throw new InputError('tooShort', 'The still recording has too few readings to show any noise.');
  const [low, high] = [0.05, 0.95].map((share) => quantile(angles, share));
  return {
    untrimmedNoiseVariance: whole,
    noiseVariance: trim
      ? moments(angles.filter((angle) => angle >= low && angle <= high)).std ** 2
      : whole,
  };
}

function remarks(sensor: Sensor, angle: Shown, leastRSquared: number): Problem[] {
  const { linear, rSquared, flatBelow, saturatedAbove, drift, hysteresis, linearFrom, linearTo } =
    sensor;
  const size = (value: number): string =>
    `${formatShort(angle.size(Math.abs(value)), 3)} ${formatUnit(angle.unit)}`.trim();
  const notable = (value: number | null): boolean =>
    Math.abs(value ?? 0) > NOTABLE * (linearTo - linearFrom);
  return those([
    !linear &&
      warning(
        'notLinear',
        `No useful range is linear to R² ${leastRSquared}, so all the points were fitted, with R² ${formatNumber(rSquared)}.`,
        [{ set: 'leastRSquared' }],
      ),
    flatBelow !== null &&
      warning(
        'flatRange',
        `It is flat below about ${size(flatBelow)}. Mount it bent, or as an opposed pair.`,
      ),
    saturatedAbove !== null &&
      warning('saturation', `It saturates past about ${size(saturatedAbove)}.`),
    notable(drift) &&
      warning(
        'drift',
        `It drifts between sweeps, by up to ${size(drift ?? 0)}. Re-zero it before use.`,
      ),
    notable(hysteresis) &&
      warning(
        'hysteresis',
        `It has ${size(hysteresis ?? 0)} of hysteresis between bending and straightening.`,
      ),
    sensor.suspect &&
      warning(
        'suspectSensor',
        'It differs from the other sensors in gain or straightness, and may be damaged.',
      ),
  ]);
}

function plotsOf(
  sensor: Sensor,
  runs: Pair[][],
  labels: string[],
  angle: Shown,
  resistance: Shown,
): PlotSpec[] {
  const { name, gain, linearFrom, linearTo } = sensor;
  const each = (value: (pair: Pair, offset: number) => number): Scatter[] =>
    runs.map((pairs, run) => ({
      label: runs.length > 1 ? `${run + 1}: ${labels[run]}` : 'Measured',
      colour: run,
      points: pairs.map((pair) => [angle.of(pair[0]), value(pair, sensor.runs[run].offset)]),
    }));
  const fit: Scatter = {
    label: 'Fit',
    colour: 'ink',
    style: 'line',
    points: [linearFrom, linearTo].map((at) => [
      angle.of(at),
      resistance.of(gain * at + sensor.offset),
    ]),
  };
  const shades = sensor.linear
    ? [{ range: [angle.of(linearFrom), angle.of(linearTo)] as [number, number], label: 'linear' }]
    : [];
  return [
    scatterPlot(`Flex sensor on ${name}`, axisOf(angle), axisOf(resistance), [
      ...each(([, value]) => resistance.of(value)),
      fit,
    ]),
    scatterPlot(
      `Residuals of ${name}`,
      axisOf(angle),
      { label: 'Angle error', unit: angle.unit },
      each(([at, value], offset) => angle.size((value - offset) / gain - at)),
    ),
  ].map((plot) => ({ ...plot, shades }));
}

function factsOf(sensor: Sensor, angle: Shown, resistance: Shown): Fact[] {
  const [perAngle, angleUnit, unit] = [
    resistance.size(1) / angle.size(1),
    formatUnit(angle.unit),
    formatUnit(resistance.unit),
  ];
  const variance = (value: number | null): string =>
    `${formatNumber(value)} ${angle.unit ? 'rad²' : ''}`;
  const trimmed = sensor.noiseVariance !== sensor.untrimmedNoiseVariance;
  const facts: (Fact | false)[] = [
    [
      'Gain',
      `${formatNumber(perAngle * sensor.gain, 4)} ± ${formatNumber(perAngle * sensor.gainStd, 2)} ${unit}${angleUnit && `/${angleUnit}`}`,
    ],
    [
      'Offset',
      `${formatNumber(resistance.of(sensor.offset), 5)} ± ${formatNumber(resistance.size(sensor.offsetStd), 2)} ${unit}`,
    ],
    [
      sensor.linear ? 'Linear from' : 'Fitted from',
      `${[sensor.linearFrom, sensor.linearTo].map((end) => formatShort(angle.of(end))).join(' to ')} ${angleUnit}`,
    ],
    ['R²', formatNumber(sensor.rSquared, 5)],
    sensor.hysteresis !== null && [
      'Hysteresis',
      `${formatNumber(angle.size(sensor.hysteresis), 2)} ${angleUnit}`,
    ],
    ['Linearization variance', variance(sensor.angleVariance)],
    [
      'Noise variance',
      sensor.noiseVariance === null ? 'needs a still recording' : variance(sensor.noiseVariance),
    ],
    trimmed && ['Noise, untrimmed', variance(sensor.untrimmedNoiseVariance)],
    ["A filter's variance", variance(sensor.measurementVariance)],
  ];
  return facts.filter((fact) => fact !== false);
}

/** Each of the data is a run, and each column that the reading's pattern matches is a sensor. */
export function calibrateFlex(given: Given, options: OptionsOf<'flex'>): Analysis {
  const { runs, still } = given;
  const { leastRSquared = LEAST_R_SQUARED, mount = 0, reverse, trim } = options;
  if (Math.abs(mount) > 2 * Math.PI)
    throw new InputError('badMount', `A mount of ${formatShort(mount)} rad is more than a turn.`, [
      { set: 'mount', value: `${mount}deg` },
    ]);
  const divider = dividerOf(options);
  const angles = channelsOf(runs, options.angle);
  const angleUnit = toSi(angles[0]).unit;
  if (angleUnit !== 'rad' && angles[0].quantity)
    throw new InputError('wrongQuantity', `"${angles[0].name}" is not an angle.`, [
      { set: 'angle', choices: runs[0].dataset.channels.map(({ name }) => name) },
    ]);
  const readings = about(runs[0].origin.name, () =>
    selectChannels(runs[0].dataset, (options.voltage ?? options.resistance ?? '').split(',')),
  );
  const [{ quantity }] = readings;
  if (quantity && quantity !== (divider ? 'voltage' : 'resistance')) {
    throw new InputError(
      'wrongQuantity',
      `"${readings[0].name}" holds ${quantity}, not ${divider ? 'voltage' : 'resistance'}.`,
      [{ set: divider ? 'resistance' : 'voltage', value: readings[0].name }],
    );
  }
  const points = readings.map(({ name }) =>
    channelsOf(runs, name).map((channel, run) =>
      pairsOf(
        inSi(angles[run]),
        about(runs[run].origin.name, () => resistances(channel, divider)),
      ),
    ),
  );
  const fits = points.map((each, i) => about(readings[i].name, () => fitFlex(each, leastRSquared)));
  const [usualGain, usualVariance] = [
    median(fits.map(({ gain }) => gain)),
    median(fits.map(({ angleVariance }) => angleVariance)),
  ];
  const sensors = fits.map((fit, i): Sensor => {
    const { name } = readings[i];
    const noise = still
      ? noiseOf(
          resistances(channelOf(still, name), divider).map((value) => value / fit.gain),
          trim,
        )
      : { noiseVariance: null, untrimmedNoiseVariance: null };
    const suspect =
      fits.length > 2 &&
      (Math.abs(fit.gain / usualGain - 1) > ODD_GAIN ||
        (!fit.linear && fit.angleVariance > 4 * usualVariance));
    return {
      name,
      ...fit,
      ...noise,
      measurementVariance: fit.angleVariance + (noise.noiseVariance ?? 0),
      suspect,
    };
  });

  const angle = stated(angles[0]);
  const inKilohms = (channel: Channel): Channel =>
    divider ? { ...channel, unit: 'kohm', quantity: 'resistance', scale: 1 } : channel;
  const resistance = { ...stated(inKilohms(readings[0])), label: 'Resistance' };
  const guessedDegrees =
    angleUnit !== 'rad' && sensors[0].linearTo - sensors[0].linearFrom > 2 * Math.PI;
  const radians = guessedDegrees ? RADIANS_PER_DEGREE : 1;
  const problems = [
    ...leftOut(runs, Math.min(...points.map((each) => each.flat().length))),
    ...sensors.flatMap((sensor) =>
      remarks(sensor, angle, leastRSquared).map((remark) =>
        sensors.length > 1 ? labelled(sensor.name, remark) : remark,
      ),
    ),
    ...(divider ? dividerDoubts(readings[0], divider, sensors[0].gain) : []),
    ...(angleUnit === 'rad'
      ? []
      : [
          warning(
            'unit',
            `"${angles[0].name}" has no known unit. In a profile it counts as ${guessedDegrees ? 'degrees' : 'radians'}.`,
            unitRemedies(angles, 'angle'),
          ),
        ]),
  ];
  const calibrations = sensors.map((sensor, i): Calibration => ({
    correction: {
      kind: 'flex',
      channels: [sensor.name],
      rawUnit: toSi(readings[i]).unit,
      output: sensors.length > 1 ? `flex_${sensor.name}` : 'flex',
      divider,
      gain: sensor.gain / radians,
      offset: sensor.offset,
      mount,
      sign: reverse ? -1 : 1,
      range: [sensor.linearFrom * radians, sensor.linearTo * radians],
    },
    residual: Math.sqrt(sensor.angleVariance) * radians,
    standardErrors: [sensor.gainStd / radians, sensor.offsetStd],
    variances: {
      linearization: sensor.angleVariance * radians ** 2,
      noise: sensor.noiseVariance && sensor.noiseVariance * radians ** 2,
    },
    origin: originOf(given, 'a line over the linear range', problems),
  }));
  const labels = runs.map(({ origin }) => origin.name);
  const unit = formatUnit(resistance.unit);
  const rows = sensors.flatMap(({ name, runs: own, suspect }) =>
    own.map(({ gain, offset, rSquared }, run) => [
      name + (suspect ? ' (suspect)' : ''),
      labels[run],
      formatNumber(resistance.size(gain) / angle.size(1), 4),
      formatNumber(resistance.of(offset), 5),
      formatNumber(rSquared, 5),
    ]),
  );
  return {
    figures: {
      ...sensors[0],
      angleUnit,
      resistanceUnit: divider ? 'ohm' : toSi(readings[0]).unit,
      sensors,
    },
    facts: [
      ...(sensors.length > 1 ? [['Sensor', sensors[0].name] as Fact] : []),
      ...factsOf(sensors[0], angle, resistance),
    ],
    tables:
      rows.length > 1
        ? [
            [
              [
                'Sensor',
                'Run',
                `Gain (${unit || 1}/${formatUnit(angle.unit) || 1})`,
                `Offset (${unit || 1})`,
                'R²',
              ],
              ...rows,
            ],
          ]
        : [],
    plots: sensors.flatMap((sensor, i) => plotsOf(sensor, points[i], labels, angle, resistance)),
    stored: { calibrations },
    problems,
  };
}
