import { addScaled, multiply, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import type { Discretization } from '../files/model-settings';
import type { System } from '../system/system';
import { LinearStep } from './linear-step';

/** Limits on |λ|·h, for the fastest mode λ: where a step is split, and what its parts aim at. */
export interface Reach {
  most: number;
  aim: number;
}

/** Euler's and the second-order step are kept as asked for, until they would be unstable. */
export function reachOf(method: Discretization): Reach {
  return method === 'rk4' ? { most: 0.7, aim: 0.5 } : { most: 2, aim: 1 };
}

/** Carries a model's state across one step of time, with its inputs held. */
export abstract class Stepper {
  /** After `linearise`: ∂x⁺/∂x, ∂x⁺/∂u, and the covariance of the states' own white noise. */
  abstract readonly F: Flat;
  abstract readonly Q: Flat;
  readonly G: Flat;
  /** Whether any step had to be split for the method to be stable or accurate. */
  split = false;

  protected readonly n: number;
  readonly step: LinearStep;
  /** The results of `dynamics`, and its three parts. */
  protected readonly dynamics: Flat;
  protected readonly f: Flat;
  protected readonly A: Flat;
  protected readonly B: Flat;
  /** The results of `advance`. */
  protected readonly next: Flat;
  private readonly change: Flat;

  constructor(
    protected readonly system: System,
    protected readonly reach = reachOf(system.discretization),
  ) {
    const [n, inputs] = [system.states.length, system.inputs.length];
    this.n = n;
    this.step = new LinearStep(system.states.map(({ noiseDensity }) => noiseDensity));
    this.dynamics = zeros(n, 1 + n + inputs);
    this.f = this.dynamics.subarray(0, n);
    this.A = this.dynamics.subarray(n, n + n * n);
    this.B = this.dynamics.subarray(n + n * n);
    this.G = zeros(n, inputs);
    this.next = zeros(n + 4);
    this.change = zeros(n);
  }

  /** Moves x from t to t + dt. */
  abstract move(x: Flat, u: Flat, t: number, dt: number): void;

  /** Moves x too, and sets F, G and Q. They hold until the next call of either method. */
  abstract linearise(x: Flat, u: Flat, t: number, dt: number): void;

  /**
   * After `advance`: about the largest |eigenvalue| of A, at the start or the end of the step.
   * Unlike a norm of A, it does not depend on the states' units.
   */
  protected fastestMode(end: 0 | 1): number {
    const at = this.n + 2 * end;
    return Math.sqrt(this.next[at]) + Math.cbrt(this.next[at + 1]);
  }

  /** x += Γ·f */
  protected moveLinearly(x: Flat, gamma: Flat): void {
    multiply(this.change, gamma, this.f, this.n, this.n, 1);
    addScaled(x, this.change);
  }
}
