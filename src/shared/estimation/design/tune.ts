/** Finds the noises under which the data are most likely, from the innovations alone. */
import { inverse, Matrix } from 'ml-matrix';
import { formatList } from '#shared/base/format';
import { hessian, minimise, type Cost, type Minimum } from '#shared/base/numerics/minimise';
import { InputError } from '#shared/base/problems/input-error';
import { those, warning, type Problem } from '#shared/base/problems/problem';
import { valueLabel } from '#shared/model/files/model-settings';
import type { System } from '#shared/model/system/system';
import type { Consistency } from '../diagnostics/consistency';
import type { FilterSettings } from '../filters/filter-settings';
import { runFilter } from '../runs/run-filter';
import type { ModelData } from '../stepping/model-data';
import { findKnob, knobsOf, withNoises, type Knob } from './noise-knobs';

export interface TunedNoise extends Pick<Knob, 'kind' | 'name' | 'unit'> {
  start: number;
  value: number;
  /** The 95 % interval; null where the data do not determine it. */
  lower: number | null;
  upper: number | null;
}

export interface Tuning {
  noises: TunedNoise[];
  startLogLikelihood: number | null;
  logLikelihood: number | null;
  consistency: Consistency;
  problems: Problem[];
}

/** In the logarithm of a noise: the longest step, the step for differences, and a useless interval. */
const LONGEST_STEP = 1.5;
const NUDGE = 0.02;
const WIDEST_INTERVAL = Math.log(10);
/** Of the log-likelihood. One standard deviation is worth 0.5. */
const TOLERANCE = 0.005;
const USUAL_ITERATIONS = 8;

/** Every noise that is not zero. That of an input only where no state has any, since they look alike. */
export function defaultKnobs({
  values,
  inputs,
}: Pick<System, 'values'> & { inputs: { name: string }[] }): Knob[] {
  const knobs = knobsOf(values).filter(({ value }) => value > 0);
  const hasProcessNoise = knobs.some(({ kind }) => kind === 'processNoise');
  return knobs.filter(
    ({ kind, name }) =>
      !(hasProcessNoise && kind === 'noise' && inputs.some((input) => input.name === name)),
  );
}

function halfWidths(cost: Cost, minimum: Minimum): number[] {
  const information = hessian(cost, minimum, 5 * NUDGE);
  // A noise that makes no difference would make the whole matrix singular.
  const felt = [...minimum.point.keys()].filter(
    (i) => information.get(i, i) > (1.96 / WIDEST_INTERVAL) ** 2,
  );
  const variances =
    felt.length > 0 ? inverse(new Matrix(information.selection(felt, felt)), true).diag() : [];
  return minimum.point.map((_, i) => 1.96 * Math.sqrt(variances[felt.indexOf(i)]));
}

export function tune(
  system: System,
  data: ModelData,
  settings: FilterSettings,
  keys: readonly string[] | undefined,
  onProgress?: (done: number) => void,
): Tuning {
  if (settings.kind === 'pf')
    throw new InputError(
      'unsuitedFilter',
      "A PF's likelihood is too rough to tune on. What the EKF or UKF finds holds for the PF too.",
      [{ set: 'filter', choices: ['ekf', 'ukf'] }],
    );
  const knobs = keys
    ? [...new Set(keys.map((key) => findKnob(system, key)))]
    : defaultKnobs(system);
  const zero = knobs.find(({ value }) => value === 0);
  if (zero) {
    throw new InputError(
      'noNoise',
      `The noise of "${zero.name}" is zero, and tuning needs a value to start from.`,
      [{ set: zero.kind, of: [zero.name] }],
    );
  }
  if (knobs.length === 0 || system.measurements.length === 0)
    throw new InputError('noNoise', 'Tuning needs a measurement, and a noise to tune.');

  // A gate would make the likelihood rise by leaving measurements out.
  const filter = { ...settings, smooth: false, gate: undefined, adaptive: undefined };
  const blind = { ...data, truth: new Map() };
  const run = (logs: number[]): ReturnType<typeof runFilter>['summary'] =>
    runFilter(withNoises(system, knobs, logs.map(Math.exp)), blind, filter).summary;
  const cost: Cost = (logs) => -(run(logs).logLikelihood ?? NaN);
  const start = knobs.map(({ value }) => Math.log(value));
  const first = run(start);
  if (first.divergence?.stopped)
    throw new InputError('diverged', `Tuning cannot start. ${first.consistency.message}`);

  const onIteration = (count: number): void => onProgress?.(count / (count + USUAL_ITERATIONS));
  const minimum = minimise(cost, start, {
    longestStep: LONGEST_STEP,
    tolerance: TOLERANCE,
    nudge: NUDGE,
    onIteration,
  });
  const widths = halfWidths(cost, minimum);
  const noises = knobs.map(({ kind, name, unit, value: from }, i): TunedNoise => {
    const value = Math.exp(minimum.point[i]);
    const bound = (side: number): number | null =>
      widths[i] < WIDEST_INTERVAL ? value * Math.exp(side * widths[i]) : null;
    return { kind, name, unit, start: from, value, lower: bound(-1), upper: bound(1) };
  });
  const { logLikelihood, consistency } = run(minimum.point);
  const loose = noises
    .filter(({ lower }) => lower === null)
    .map((each) => valueLabel(each).replace(/^./, (letter) => `the ${letter.toLowerCase()}`));
  const problems = those([
    !minimum.converged &&
      warning(
        'notConverged',
        'The search had not settled when it stopped. Tune again from these values.',
      ),
    loose.length > 0 &&
      warning(
        'poorlyDetermined',
        `These data do not determine ${formatList(loose)}: another value would fit as well. Keep your own for that.`,
      ),
    consistency.verdict !== 'consistent' &&
      warning(
        'inconsistent',
        'Even the best noises leave the filter inconsistent, so the model misses something and the intervals are too narrow.',
      ),
  ]);
  return { noises, startLogLikelihood: first.logLikelihood, logLikelihood, consistency, problems };
}
