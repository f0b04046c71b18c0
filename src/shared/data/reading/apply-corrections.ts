import { formatList, formatPercent } from '#shared/base/format';
import { interpolate, polynomialAt } from '#shared/base/numerics/polynomial';
import { warning } from '#shared/base/problems/problem';
import { parseUnit } from '#shared/base/units/units';
import { inSi, toSi, type Channel } from '../dataset/channel';
import type { Dataset } from '../dataset/dataset';
import {
  correctionKey,
  CORRECTION_NAMES,
  resistanceOf,
  type Correction,
} from '../meaning/correction';

/** A reading may be this share of the calibrated range beyond it before it is flagged. */
const MARGIN = 0.02;

export function describeCorrection({
  kind,
  channels,
}: Pick<Correction, 'kind' | 'channels'>): string {
  return `${CORRECTION_NAMES[kind].toLowerCase()} calibration of ${formatList(channels)}`;
}

function sourcesOf({ channels }: Dataset, correction: Correction): Channel[] | null {
  const found = correction.channels.flatMap(
    (name) =>
      channels.find(
        (channel) => channel.name === name && toSi(channel).unit === correction.rawUnit,
      ) ?? [],
  );
  const temperature =
    correction.kind === 'thermal'
      ? channels.filter(({ name }) => name === correction.temperature)
      : [];
  const complete =
    found.length === correction.channels.length &&
    (correction.kind !== 'thermal' || temperature.length > 0);
  return complete ? [...found, ...temperature] : null;
}

function shareOutside(values: Float64Array, [from, to]: readonly number[]): number {
  const margin = MARGIN * (to - from);
  return (
    values.reduce(
      (count, value) => count + Number(value < from - margin || value > to + margin),
      0,
    ) / values.length
  );
}

/** The corrected columns, their unit, and the share of the readings that lie outside the calibration. */
function correct(
  correction: Correction,
  raw: Float64Array[],
): [columns: Float64Array[], unit: string | null, outside: number] {
  switch (correction.kind) {
    case 'thermal': {
      const { coefficients, reference, rawUnit, range } = correction;
      const drift = [0, ...coefficients];
      return [
        [raw[0].map((value, row) => value - polynomialAt(drift, raw[1][row] - reference))],
        rawUnit,
        shareOutside(raw[1], range),
      ];
    }
    case 'curve': {
      const { readings, values, unit } = correction;
      return [
        [raw[0].map((reading) => interpolate(readings, values, reading))],
        unit,
        shareOutside(raw[0], [readings[0], readings[readings.length - 1]]),
      ];
    }
    case 'flex': {
      const { divider, gain, offset, mount, sign, range } = correction;
      const angles = raw[0].map((reading) => (resistanceOf(reading, divider) - offset) / gain);
      return [[angles.map((angle) => sign * (angle - mount))], 'rad', shareOutside(angles, range)];
    }
    default: {
      const { bias, matrix, unit } = correction;
      const axis = ([a, b, c]: number[]): Float64Array =>
        raw[0].map(
          (x, row) => a * (x - bias[0]) + b * (raw[1][row] - bias[1]) + c * (raw[2][row] - bias[2]),
        );
      return [matrix.map(axis), unit, 0];
    }
  }
}

function withCorrection(dataset: Dataset, correction: Correction, sources: Channel[]): Dataset {
  const [columns, unit, outside] = correct(correction, sources.map(inSi));
  const made = columns.map((values, i): Channel => ({
    ...sources[i],
    values,
    unit,
    scale: 1,
    quantity: parseUnit(unit ?? '')?.quantity ?? sources[i].quantity,
    calibrated: true,
  }));
  const name = 'output' in correction ? correction.output : null;
  const taken = dataset.columnNames.includes(name ?? '') && name !== sources[0].name;
  const added =
    name === null || name === sources[0].name
      ? null
      : {
          ...made[0],
          name: taken ? `${name} calibrated` : name,
          column: dataset.columnNames.length,
        };
  const flagged = warning(
    'extrapolated',
    `${formatPercent(outside)} of the rows lie outside the range of the ${describeCorrection(correction)}, where it is only extrapolated.`,
  );
  return {
    ...dataset,
    channels: added
      ? [...dataset.channels, added]
      : dataset.channels.map((channel) => made[sources.indexOf(channel)] ?? channel),
    columnNames: added ? [...dataset.columnNames, added.name] : dataset.columnNames,
    corrections: [...dataset.corrections, correction],
    problems: outside > 0 ? [...dataset.problems, flagged] : dataset.problems,
  };
}

/** Applies each correction that has its channels here and is not applied yet. The stored samples stay as they are. */
export function applyCorrections(dataset: Dataset, corrections: readonly Correction[]): Dataset {
  // Drift is taken off the raw readings, before anything else changes their unit.
  const ordered = corrections.toSorted(
    (a, b) => Number(b.kind === 'thermal') - Number(a.kind === 'thermal'),
  );
  return ordered.reduce((current, correction) => {
    const done = current.corrections.some(
      (other) => correctionKey(other) === correctionKey(correction),
    );
    const sources = done ? null : sourcesOf(current, correction);
    return sources ? withCorrection(current, correction, sources) : current;
  }, dataset);
}
