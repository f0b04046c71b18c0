import type { Flat } from '#shared/base/numerics/small-matrix';

/** No physical quantity is this large, and its square is still far from overflow. */
export const ABSURD = 1e60;

export function isSound(x: Flat, P: Flat): boolean {
  for (let i = 0; i < x.length; i++) {
    if (!(Math.abs(x[i]) < ABSURD && P[i * x.length + i] < ABSURD * ABSURD)) return false;
  }
  return true;
}
