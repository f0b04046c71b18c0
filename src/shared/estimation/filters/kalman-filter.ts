import {
  addScaled,
  addSpread,
  addToDiagonal,
  cholesky,
  divideRight,
  multiply,
  multiplyTransposed,
  scale,
  symmetricProduct,
  transform,
  zeros,
  type Flat,
} from '#shared/base/numerics/small-matrix';
import { wrap } from '#shared/base/numerics/wrap';
import { Filter } from './filter';

/** The EKF, which on a linear model is the Kalman filter itself. */
export class KalmanFilter extends Filter {
  private readonly shift = zeros(this.n);
  private readonly remainder = zeros(this.n, this.n);
  private readonly product = zeros(this.n, this.n);

  /** P ← F·P·Fᵀ + G·Σu·Gᵀ + Q */
  protected propagate(u: Flat, t: number, dt: number): void {
    const { n, P, process, cross } = this;
    const { F } = process.stepper;
    this.advance(this.x, u, t, dt, true);
    multiplyTransposed(cross, P, F, n, n, n);
    for (let i = 0; i < n; i++) {
      for (let j = 0; j <= i; j++) {
        let sum = process.Q[i * n + j];
        for (let k = 0; k < n; k++) sum += F[i * n + k] * cross[k * n + j];
        P[i * n + j] = P[j * n + i] = sum;
      }
    }
    process.addInputNoise(P, n);
  }

  protected update(z: Flat, u: Flat, t: number): void {
    const { n, m, P, H, R, gain: K, innovation, remainder } = this;
    this.observe(u, t);
    for (let i = 0; i < m; i++) {
      innovation.residual[i] = wrap(z[i] - this.h[i], this.measurementPeriods[i]);
      if (z[i] === z[i]) continue;
      // An absent sensor's equation may be undefined here, which must not spread.
      for (let j = 0; j < n; j++) H[i * n + j] = 0;
      R[i] = 0;
    }
    // S = H·P·Hᵀ + R and K = P·Hᵀ·S⁻¹
    multiplyTransposed(K, P, H, n, n, m);
    multiply(innovation.S, H, K, m, n, m);
    innovation.weigh(z, R);
    divideRight(K, innovation.root, n, m);
    multiply(this.shift, K, innovation.used, n, m, 1);
    addScaled(this.x, this.shift);

    // Joseph's form: P ← (I − K·H)·P·(I − K·H)ᵀ + K·R·Kᵀ
    multiply(remainder, K, H, n, m, n);
    scale(remainder, -1);
    addToDiagonal(remainder, n, 1);
    transform(P, remainder, n, this.product);
    addSpread(P, K, R, n);
    for (let i = 0; i < n; i++) if (P[i * n + i] < 0) this.repair();
  }

  private repair(): void {
    const { n, P, product: root } = this;
    cholesky(root.fill(0), P, n);
    symmetricProduct(P, root, root, n, n);
    this.repairs++;
  }
}
