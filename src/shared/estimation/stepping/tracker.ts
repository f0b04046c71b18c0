import { copy, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import { InputError } from '#shared/base/problems/input-error';
import type { System } from '#shared/model/system/system';
import type { Filter } from '../filters/filter';
import type { FilterSettings } from '../filters/filter-settings';
import { FusedFilter } from '../filters/fused-filter';
import { KalmanFilter } from '../filters/kalman-filter';
import { ParticleFilter } from '../filters/particle-filter';
import { UnscentedFilter } from '../filters/unscented-filter';
import { InputHistory } from './input-history';

const FILTERS = { kf: KalmanFilter, ekf: KalmanFilter, ukf: UnscentedFilter, pf: ParticleFilter };

/** Why these settings cannot run on a system; null if they can. */
export function obstacle(
  { nonlinearity }: Pick<System, 'nonlinearity'>,
  { kind, smooth }: FilterSettings,
): InputError | null {
  if (kind === 'kf' && nonlinearity) {
    return new InputError(
      'unsuitedFilter',
      `The KF needs a model that is linear in its states, and ${nonlinearity} is not.`,
      [{ set: 'filter', value: 'ekf' }],
    );
  }
  return kind === 'pf' && smooth
    ? new InputError('unsuitedFilter', 'The PF has no smoother. Smooth with the KF, EKF or UKF.')
    : null;
}

/** Feeds a filter one row at a time: `predict` to the row, then `correct` with it. NaN is no sample. */
export class Tracker {
  readonly filter: Filter;
  /** The newest sample of each input. */
  readonly inputs: Flat;
  /** The inputs over the last step. */
  readonly applied: Flat;
  private timeS = NaN;
  /** The last step was held, so the estimate is not of this row. */
  stale = false;
  private readonly fresh: Flat;
  /** Only for inputs that describe the interval before their row: any other is known to hold. */
  private readonly histories: (InputHistory | null)[];
  private readonly holding = zeros(1);

  constructor(
    private readonly system: System,
    private readonly settings: FilterSettings,
  ) {
    const refusal = obstacle(system, settings);
    if (refusal) throw refusal;
    const plain = FILTERS[settings.kind];
    const Kind =
      plain === KalmanFilter && FusedFilter.suits(system, settings) ? FusedFilter : plain;
    this.filter = new Kind(system, settings);
    [this.inputs, this.applied] = [zeros(system.inputs.length), zeros(system.inputs.length)];
    this.histories = system.inputs.map(({ ending, rateHz }) =>
      ending ? new InputHistory(rateHz) : null,
    );
    this.fresh = zeros(system.measurements.length).fill(NaN);
  }

  get started(): boolean {
    return !Number.isNaN(this.timeS);
  }

  /** False if the estimate stayed as it was: at the first row, in no time, or while the model holds. */
  predict(timeS: number, samples: Flat): boolean {
    const { inputs, applied, histories, timeS: from } = this;
    const { inputVariance, usualInputVariance } = this.filter.process;
    for (let i = 0; i < inputs.length; i++) {
      const earlier = inputs[i];
      const history = histories[i];
      const sampled = samples[i] === samples[i];
      if (sampled) inputs[i] = samples[i];
      applied[i] = history ? inputs[i] : earlier;
      if (!history) continue;
      inputVariance[i] = usualInputVariance[i] + history.doubt(from, timeS);
      if (sampled) history.add(timeS, samples[i]);
    }
    this.timeS = timeS;
    if (!(timeS > from)) return false;
    this.stale = this.holds(applied);
    if (this.stale) return false;
    this.filter.predict(applied, from, timeS - from);
    return true;
  }

  /** False if there was nothing to correct with. */
  correct(measured: Flat): boolean {
    const { fresh } = this;
    const { waitForAll } = this.settings;
    let present = 0;
    if (!waitForAll) copy(fresh, measured);
    for (let i = 0; i < fresh.length; i++) {
      if (measured[i] === measured[i]) fresh[i] = measured[i];
      if (fresh[i] === fresh[i]) present++;
    }
    if (present < (waitForAll ? fresh.length : 1) || present === 0) return false;
    const held = this.stale || this.holds(this.inputs);
    if (!held) this.filter.correct(fresh, this.inputs, this.timeS);
    if (waitForAll) fresh.fill(NaN);
    return !held;
  }

  private holds(u: Flat): boolean {
    const { hold } = this.system.functions;
    hold?.(this.holding, this.filter.x, u, this.timeS);
    return this.holding[0] !== 0;
  }
}
