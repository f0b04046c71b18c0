import { copy, multiply, zeros, type Flat } from '#shared/base/numerics/small-matrix';
import { Stepper } from './stepper';

/** Steps that differ by less than this share are one step, told apart only by rounding. */
const SAME_STEP = 1e-10;

/** For rates that are linear in the states. Its matrices are kept while A and the step stay. */
export class LinearStepper extends Stepper {
  readonly F = this.step.F;
  readonly Q = this.step.Q;
  private readonly knownA = zeros(this.n, this.n);
  private knownDt = NaN;

  move(x: Flat, u: Flat, t: number, dt: number): void {
    const { functions } = this.system;
    if (functions.constantDynamics && this.sameStep(dt)) {
      functions.rates(this.f, x, u, t + dt / 2);
    } else {
      this.prepare(x, u, t, dt);
    }
    this.moveLinearly(x, this.step.gamma);
  }

  linearise(x: Flat, u: Flat, t: number, dt: number): void {
    this.prepare(x, u, t, dt);
    multiply(this.G, this.step.gamma, this.B, this.n, this.n, u.length);
    this.moveLinearly(x, this.step.gamma);
  }

  sameStep(dt: number): boolean {
    return Math.abs(dt - this.knownDt) <= SAME_STEP * dt;
  }

  private prepare(x: Flat, u: Flat, t: number, dt: number): void {
    const { A, knownA, next, reach } = this;
    const { functions, discretization } = this.system;
    functions.dynamics(this.dynamics, x, u, t + dt / 2);
    let same = this.sameStep(dt);
    for (let i = 0; same && i < A.length; i++) same = A[i] === knownA[i];
    if (same) return;

    let halvings = 0;
    if (discretization !== 'exact') {
      functions.advance(next, x, u, t, dt);
      const reached = this.fastestMode(0) * dt;
      if (reached > reach.most) halvings = Math.ceil(Math.log2(reached / reach.aim));
      this.split ||= halvings > 0;
    }
    this.step.compute(A, dt, discretization, true, halvings);
    copy(knownA, A);
    this.knownDt = dt;
  }
}
