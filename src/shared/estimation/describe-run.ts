/** The words for a filter's results, which the app and the command line share. */
import type { BoundSignal } from '../api/estimate-results';
import type { ModelValue, ValueKind } from '../model/model-settings';
import { formatCount, formatNumber, formatShort, formatUnit } from '../units/format';
import type { FilterSummary } from './run-filter';
import type { SteadyState } from './steady-state';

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
    ['NIS expected', expectedNis && `${formatNumber(expectedNis.lower)} to ${formatNumber(expectedNis.upper)}`],
    ['Mean NEES', nees !== null && `${formatNumber(nees)} (expected ${expectedNees})`],
    ['Log-likelihood', logLikelihood !== null && logLikelihood.toFixed(1)],
    ['Gated out', run.filter.gate !== undefined && formatCount(gated, 'sample')],
    ['Fewest effective', least !== null && formatCount(Math.round(least), 'particle')],
    ['Time for a step', `${formatShort(run.microsecondsPerStep, 2)} µs`],
  ];
  return figures.filter((figure): figure is [string, string] => Boolean(figure[1]));
}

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
