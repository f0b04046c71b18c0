import {
  formatEstimate,
  formatList,
  formatNumber,
  formatShort,
  formatUnit,
} from '#shared/base/format';
import type { Estimate } from '#shared/base/numerics/mean-interval';
import { RADIANS_PER_DEGREE } from '#shared/base/units/quantities';
import { CORRECTION_NAMES } from '#shared/data/meaning/correction';
import type { Evidence } from './evidence';
import type { Origin } from './origin';
import type {
  Calibration,
  ProfileResults,
  StoredDrive,
  StoredFilter,
  StoredResponse,
} from './results';

export type Fact = [label: string, value: string];

export interface DescribedResult {
  part: keyof ProfileResults;
  index: number;
  title: string;
  facts: Fact[];
  origin: Origin;
  evidence?: Evidence;
}

const listed = (values: readonly number[], digits = 5): string =>
  values.map((value) => formatNumber(value, digits)).join(', ');
const degrees = (radians: number): string => formatNumber(radians / RADIANS_PER_DEGREE);
const estimates = (...rows: [string, Estimate | null, string | null][]): Fact[] =>
  rows.flatMap(([label, estimate, unit]): Fact[] =>
    estimate ? [[label, formatEstimate(estimate, unit)]] : [],
  );

function calibrationFacts({ correction, residual, variances }: Calibration): Fact[] {
  const raw = formatUnit(correction.rawUnit);
  const leaves = (unit: string | null): Fact => [
    'RMS residual',
    `${formatNumber(residual)} ${formatUnit(unit)}`,
  ];
  switch (correction.kind) {
    case 'flex':
      return [
        [
          'Gain',
          `${formatNumber(correction.gain * RADIANS_PER_DEGREE, 4)} ${correction.divider ? 'Ω' : raw}/deg`,
        ],
        ['Offset', `${formatNumber(correction.offset, 5)} ${correction.divider ? 'Ω' : raw}`],
        ['Linear', `${correction.range.map(degrees).join(' to ')} deg`],
        ['Mounted at', `${degrees(correction.mount)} deg, sign ${correction.sign}`],
        [
          'Variance',
          `${formatNumber((variances?.linearization ?? 0) + (variances?.noise ?? 0))} rad²`,
        ],
      ];
    case 'curve':
      return [
        ['Gives', `${correction.output} ${formatUnit(correction.unit)}`],
        leaves(correction.unit),
      ];
    case 'thermal':
      return [
        ['For each °C', `${formatNumber(correction.coefficients[0])} ${raw}`],
        ['About', `${formatNumber(correction.reference)} °C`],
        leaves(correction.rawUnit),
      ];
    default:
      return [
        ['Bias', `${listed(correction.bias)} ${raw}`],
        ['Scales', listed(correction.matrix.map((row, i) => row[i]))],
        leaves(correction.kind === 'gyro' ? 'rad' : correction.unit),
      ];
  }
}

export function responseFacts(response: StoredResponse): Fact[] {
  const { order, gain, timeConstantS, naturalFrequencyHz, damping, delayS, flatBandHz } = response;
  return [
    ['Order', String(order)],
    ...estimates(
      ['Gain', gain, null],
      ['Time constant', timeConstantS, 's'],
      ['Natural frequency', naturalFrequencyHz, 'Hz'],
      ['Damping', damping, null],
      ['Delay', delayS, 's'],
    ),
    ['Flat up to', flatBandHz === null ? 'unknown' : `${formatNumber(flatBandHz)} Hz`],
  ];
}

export function driveFacts({
  timeConstantS,
  topSpeed,
  speedUnit,
  friction,
  voltageCoefficient,
  encoderNoise,
}: StoredDrive): Fact[] {
  return [
    ...estimates(
      ['Time constant', timeConstantS, 's'],
      ['Top speed', topSpeed, speedUnit],
      ['Friction b', friction, 'kg/s'],
      ['Coefficient η', voltageCoefficient, 'N/V'],
    ),
    ...(encoderNoise === null
      ? []
      : [['Encoder noise', `${formatNumber(encoderNoise)} pulses/s`] as Fact]),
  ];
}

export function filterFacts({ dt, states, inputs, measurements }: StoredFilter): Fact[] {
  const names = (signals: StoredFilter['states']): string =>
    signals.map(({ name, unit }) => (unit ? `${name} (${formatUnit(unit)})` : name)).join(', ') ||
    'none';
  return [
    ['Step', `${formatShort(dt)} s`],
    ['States', names(states)],
    ['Inputs', names(inputs)],
    ['Measurements', names(measurements)],
  ];
}

export function describeResults({
  calibrations = [],
  responses = [],
  drive,
  filters = [],
}: ProfileResults): DescribedResult[] {
  return [
    ...calibrations.map((each, index): DescribedResult => {
      const { kind, channels } = each.correction;
      return {
        part: 'calibrations',
        index,
        title: `${CORRECTION_NAMES[kind]} calibration of ${formatList(channels)}`,
        facts: calibrationFacts(each),
        origin: each.origin,
        evidence: each.evidence,
      };
    }),
    ...responses.map((each, index): DescribedResult => ({
      part: 'responses',
      index,
      title: `Frequency response of ${each.channel}`,
      facts: responseFacts(each),
      origin: each.origin,
      evidence: each.evidence,
    })),
    ...(drive
      ? [
          {
            part: 'drive' as const,
            index: 0,
            title: 'Drive',
            facts: driveFacts(drive),
            origin: drive.origin,
            evidence: drive.evidence,
          },
        ]
      : []),
    ...filters.map((each, index): DescribedResult => ({
      part: 'filters',
      index,
      title: `Kalman filter: ${each.model}`,
      facts: filterFacts(each),
      origin: each.origin,
      evidence: each.evidence,
    })),
  ];
}
