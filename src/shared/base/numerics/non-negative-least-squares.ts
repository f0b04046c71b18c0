import { cholesky, divideRight, zeros } from './small-matrix';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves G·x = b for a Gram matrix G. Null if G is singular. */
export function solveGram(gram: number[][], right: number[]): number[] | null {
  const n = right.length;
  const [flat, root, solution] = [zeros(n, n), zeros(n, n), new Float64Array(right)];
  gram.forEach((row, i) => flat.set(row, i * n));
  cholesky(root, flat, n);
  if (right.some((_, i) => root[i * n + i] === 0)) return null;
  divideRight(solution, root, 1, n);
  return right.map((_, i) => solution[i]);
}

export function gramMatrix(columns: readonly number[][]): number[][] {
  return columns.map((a) => columns.map((b) => dot(a, b)));
}

/**
 * Minimises |A·x − b| with every x[j] ≥ 0, given AᵀA and Aᵀb. It tries each subset of the columns,
 * which is exact, and quick for the handful of columns that it is meant for.
 */
export function nonNegativeLeastSquares(gram: number[][], projections: number[]): number[] {
  const everyColumn = 2 ** gram.length - 1;
  let best = gram.map(() => 0);
  let bestGain = 0;
  for (let subset = everyColumn; subset > 0; subset--) {
    const used = gram.map((_, j) => j).filter((j) => subset & (1 << j));
    const right = used.map((j) => projections[j]);
    const x = solveGram(
      used.map((i) => used.map((j) => gram[i][j])),
      right,
    );
    if (!x || x.some((value) => value < 0)) continue;
    if (subset === everyColumn) return x;
    const gain = dot(x, right);
    if (gain <= bestGain) continue;
    bestGain = gain;
    best = gram.map((_, j) => x[used.indexOf(j)] ?? 0);
  }
  return best;
}
