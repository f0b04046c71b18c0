/** The words for a filter's results, which the app and the command line share. */
import type { BoundSignal } from '../api/estimate-results';
import type { ModelValue, ValueKind } from '../model/model-settings';
import type { Estimate } from '../numerics/mean-interval';
import { formatCount, formatList, formatNumber, formatShort, formatUnit } from '../units/format';
import type { Approach } from './approaches';
import type { ComparedFilter, Comparison } from './compare';
import type { Verdict } from './consistency';
import type { SensorError } from './estimation';
import type { FilterSummary } from './run-filter';
import type { SteadyState } from './steady-state';
import type { SweptAxis } from './sweep';

const KIND_LABELS: Record<ValueKind, string> = {
  noise: 'Noise of ',
  processNoise: 'Process noise of ',
  parameter: '',
  initial: 'Initial ',
  initialStd: 'Initial σ of ',
};

export function valueLabel({ kind, name }: Pick<ModelValue, 'kind' | 'name'>): string {
  return KIND_LABELS[kind] + name;
}

export function describeBinding({ column, columnUnit, unit, computed, by }: BoundSignal): string {
  if (computed) return `computed as ${computed}`;
  if (column === null) return 'not used';
  const converted =
    columnUnit && unit && columnUnit !== unit ? `, in ${formatUnit(columnUnit)}` : '';
  return `the column "${column}"${converted}${by === 'quantity' ? ', suggested by its quantity' : ''}`;
}

export function describeFigures(run: FilterSummary): [label: string, value: string][] {
  const {
    nis,
    nees,
    expectedNees,
    logLikelihood,
    leastEffectiveParticles: least,
    consistency,
  } = run;
  const { expectedNis, measurements } = consistency;
  const gated = measurements.reduce((total, each) => total + each.gated, 0);
  const figures: [string, string | null | false][] = [
    ['Mean NIS', nis !== null && formatNumber(nis)],
    [
      'NIS expected',
      expectedNis && `${formatNumber(expectedNis.lower)} to ${formatNumber(expectedNis.upper)}`,
    ],
    ['Mean NEES', nees !== null && `${formatNumber(nees)} (expected ${expectedNees})`],
    ['Log-likelihood', logLikelihood !== null && logLikelihood.toFixed(1)],
    ['Gated out', run.filter.gate !== undefined && formatCount(gated, 'sample')],
    ['Held, and not scored', run.heldRows > 0 && formatCount(run.heldRows, 'row')],
    ['Fewest effective', least !== null && formatCount(Math.round(least), 'particle')],
    ['Time for a step', `${formatShort(run.microsecondsPerStep, 2)} µs`],
  ];
  return figures.filter((figure): figure is [string, string] => Boolean(figure[1]));
}

export function describeApproach({
  target,
  unit,
  fromS,
  toS,
  start,
  end,
  error,
  trueError,
}: Approach): string {
  const size = (value: number | null): string =>
    `${formatShort(value ?? NaN)} ${formatUnit(unit)}`.trim();
  const miss = (value: number | null): string => size(Number(value?.toPrecision(2) ?? NaN));
  const truth = trueError === null ? '' : `, and truly ${miss(trueError)}`;
  return `Target ${size(target)}, ${formatShort(fromS)} to ${formatShort(toS)} s: from ${size(start)} to ${size(end)}, an error of ${miss(error)}${truth}.`;
}

export function describeSensors(sensors: readonly SensorError[]): [label: string, value: string][] {
  return sensors.map(({ name, unit, rmse }) => [
    `RMSE of ${name} alone`,
    `${formatNumber(rmse)} ${formatUnit(unit)}`,
  ]);
}

/** A mean with the half-width of its 95 % interval. */
function describeMean(mean: Estimate | null): string {
  return (
    formatNumber(mean?.value) +
    (mean?.upper ? ` ± ${formatNumber(mean.upper - mean.value, 2)}` : '')
  );
}

/** A row of headings, then one row for each figure, with a column for each filter. */
export function comparisonTable({ filters, sensors, seeds }: Comparison): string[][] {
  const row = (label: string, cell: (filter: ComparedFilter) => string): string[] => [
    label,
    ...filters.map(cell),
  ];
  const withUnit = (text: string, unit: string | null): string =>
    unit ? `${text} (${formatUnit(unit)})` : text;
  return [
    row('', ({ label }) => label),
    ...filters[0].states.flatMap(({ name, unit }, i) =>
      filters.some(({ states }) => states[i].rmse)
        ? [row(withUnit(`RMSE of ${name}`, unit), ({ states }) => describeMean(states[i].rmse))]
        : [],
    ),
    ...sensors.map(({ name, unit, rmse }) =>
      row(withUnit(`RMSE of the sensor ${name}`, unit), () => describeMean(rmse)),
    ),
    row('Mean NIS', ({ nis }) => describeMean(nis)),
    row(`Mean NEES (expected ${filters[0].expectedNees})`, ({ nees }) => describeMean(nees)),
    row('Diverged', ({ diverged }) => `${diverged} of ${seeds.length}`),
    row('Time for a step (µs)', ({ microsecondsPerStep }) => formatShort(microsecondsPerStep, 2)),
  ];
}

export function describeAxis({ noises }: SweptAxis): string {
  const kinds = [...new Set(noises.map(({ kind }) => kind))];
  return kinds
    .map((kind) =>
      valueLabel({
        kind,
        name: formatList(noises.filter((each) => each.kind === kind).map(({ name }) => name)),
      }),
    )
    .join('; ');
}

/** One letter for each verdict, so that a map does not rest on colour alone. */
export const VERDICT_MARKS: Record<Verdict, string> = {
  consistent: '✓',
  sluggish: 'S',
  underconfident: 'U',
  overconfident: 'O',
  diverged: '×',
  unmeasured: '–',
};

export interface LabelledMatrix {
  title: string;
  rows: string[];
  columns: string[];
  values: number[][];
}

export function steadyMatrices(steady: SteadyState): LabelledMatrix[] {
  const { states, inputs, measurements } = steady;
  const all: [string, string[], string[], number[][] | null][] = [
    ['F, transition', states, states, steady.F],
    ['G, input', states, inputs, steady.G],
    ['H, measurement', measurements, states, steady.H],
    ['Q, process noise', states, states, steady.Q],
    ['R, measurement noise', measurements, measurements, steady.R],
    ['Predicted covariance', states, states, steady.predictedCovariance],
    ['Covariance', states, states, steady.covariance],
    ['Gain', states, measurements, steady.gain],
  ];
  return all.flatMap(([title, rows, columns, values]) =>
    values && rows.length * columns.length > 0 ? [{ title, rows, columns, values }] : [],
  );
}

export function steadyVerdicts(steady: SteadyState): [label: string, value: string][] {
  return (['stable', 'observable', 'detectable', 'reachable', 'stabilizable'] as const).map(
    (key) => [key[0].toUpperCase() + key.slice(1), steady[key] ? 'yes' : 'no'],
  );
}
