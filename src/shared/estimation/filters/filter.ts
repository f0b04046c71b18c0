import { copy, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import { wrap } from '#shared/base/numerics/wrap';
import { initialState, ProcessModel } from '#shared/model/dynamics/process-model';
import type { System } from '#shared/model/system/system';
import type { FilterSettings } from './filter-settings';
import { Innovation } from './innovation';

/** Arrays for a filter to keep its numbers in, in place of its own. */
export type Storage = Partial<
  Record<'x' | 'P' | 'cross' | 'gain' | 'residual' | 'deviation', Flat>
>;

/** What every filter has. x holds the logarithm of a positive state. */
export abstract class Filter {
  readonly x: Flat;
  readonly P: Flat;
  /** After `predict`: the covariance of the earlier state with the predicted one. */
  readonly cross: Flat;
  /** After `correct`; a particle filter has none. */
  readonly gain: Flat;
  readonly innovation: Innovation;
  readonly process: ProcessModel;
  /** Times that P had lost its positive definiteness and was mended. */
  repairs = 0;

  protected readonly n: number;
  protected readonly m: number;
  protected readonly statePeriods: Flat;
  protected readonly measurementPeriods: Flat;
  protected readonly least: Flat;
  protected readonly most: Flat;
  /** After `observe`: h and H at x, and each measurement's variance. */
  protected readonly h: Flat;
  protected readonly H: Flat;
  protected readonly R: Flat;
  protected readonly constrained: boolean;
  private readonly observation: Flat;
  private readonly D: Flat;
  private readonly prior: Flat;
  /** The adaptive Q, and the time between the two corrections that it last learnt from. */
  private readonly adaptedQ: Flat;
  private adaptedOverS = 0;
  private sinceCorrectionS = 0;

  constructor(
    readonly system: System,
    protected readonly settings: FilterSettings,
    storage: Storage = {},
  ) {
    const { states, measurements, inputs } = system;
    const [n, m] = [states.length, measurements.length];
    [this.n, this.m] = [n, m];
    const { x = zeros(n), P = zeros(n, n), cross = zeros(n, n), gain = zeros(n, m) } = storage;
    [this.x, this.P, this.cross, this.gain, this.adaptedQ] = [x, P, cross, gain, zeros(n, n)];
    x.set(initialState(system));
    states.forEach(({ initialStd }, i) => (this.P[i * n + i] = initialStd ** 2));
    [this.prior, this.R] = [zeros(n), zeros(m)];
    this.innovation = new Innovation(m, settings.gate, storage.residual, storage.deviation);
    this.process = new ProcessModel(system);
    this.statePeriods = Float64Array.from(states, ({ period }) => period);
    [this.least, this.most] = [0, 1].map((side) =>
      Float64Array.from(states, ({ within, positive }) =>
        positive ? Math.log(Math.max(0, within[side])) : within[side],
      ),
    );
    this.constrained = states.some(
      ({ period, within }) => period > 0 || within.some(Number.isFinite),
    );
    this.measurementPeriods = Float64Array.from(measurements, ({ period }) => period);
    this.observation = zeros(m, 1 + n + inputs.length);
    this.h = this.observation.subarray(0, m);
    this.H = this.observation.subarray(m, m + m * n);
    this.D = this.observation.subarray(m + m * n);
  }

  predict(u: Flat, t: number, dt: number): void {
    this.sinceCorrectionS += dt;
    this.propagate(u, t, dt);
    if (this.constrained) this.constrain();
  }

  /** NaN in z is a sensor with no sample. */
  correct(z: Flat, u: Flat, t: number): void {
    const { adaptive } = this.settings;
    if (adaptive !== undefined) copy(this.prior, this.x);
    this.update(z, u, t);
    if (adaptive !== undefined && this.innovation.count > 0) this.adapt(adaptive);
    if (this.constrained) this.constrain();
  }

  protected abstract propagate(u: Flat, t: number, dt: number): void;
  protected abstract update(z: Flat, u: Flat, t: number): void;

  /** Moves `mean`, and leaves the process noise of that step in `process.Q`. */
  protected advance(mean: Flat, u: Flat, t: number, dt: number, linearise = false): void {
    const { process, adaptedQ, adaptedOverS } = this;
    const adapting = this.settings.adaptive !== undefined;
    if (linearise || adapting) process.advance(mean, u, t, dt);
    else process.drift(mean, u, t, dt);
    if (!adapting) return;
    for (let i = 0; i < adaptedQ.length; i++) {
      if (adaptedOverS > 0) process.Q[i] = (adaptedQ[i] * dt) / adaptedOverS;
      else adaptedQ[i] += process.Q[i];
    }
  }

  /** A measurement that uses a noisy input is that much noisier. */
  protected observe(u: Flat, t: number): void {
    const { measurements, inputs, functions } = this.system;
    functions.observation(this.observation, this.x, u, t);
    for (let i = 0; i < this.m; i++) {
      let variance = measurements[i].noise * measurements[i].noise;
      for (let j = 0; j < u.length; j++) {
        const share = inputs[j].noise > 0 ? this.D[i * u.length + j] * inputs[j].noise : 0;
        variance += share * share;
      }
      this.R[i] = variance;
    }
  }

  /** Q ← α·Q + (1 − α)·K·d·dᵀ·Kᵀ, where K·d is how far the correction moved x. */
  private adapt(alpha: number): void {
    const { n, x, prior: shift, adaptedQ, sinceCorrectionS, adaptedOverS } = this;
    // The first correction mends the initial estimate, which says nothing of the process.
    if (sinceCorrectionS === 0) return;
    const kept = alpha * (adaptedOverS > 0 ? sinceCorrectionS / adaptedOverS : 1);
    for (let i = 0; i < n; i++) shift[i] = wrap(x[i] - shift[i], this.statePeriods[i]);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j < n; j++) {
        adaptedQ[i * n + j] = kept * adaptedQ[i * n + j] + (1 - alpha) * shift[i] * shift[j];
      }
    }
    [this.adaptedOverS, this.sinceCorrectionS] = [sinceCorrectionS, 0];
  }

  private constrain(): void {
    const { x, least, most, statePeriods } = this;
    for (let i = 0; i < x.length; i++) {
      x[i] = x[i] < least[i] ? least[i] : x[i] > most[i] ? most[i] : wrap(x[i], statePeriods[i]);
    }
  }
}
