import { CholeskyDecomposition, Matrix } from 'ml-matrix';

export function dot(a: ArrayLike<number>, b: ArrayLike<number>): number {
  let total = 0;
  for (let i = 0; i < a.length; i++) total += a[i] * b[i];
  return total;
}

/** Solves G·x = b for a Gram matrix G, scaled to a unit diagonal first. Null if G is singular. */
export function solveGram(gram: number[][], right: number[]): number[] | null {
  const scale = gram.map((row, i) => 1 / Math.sqrt(row[i]));
  const scaled = gram.map((row, i) => row.map((value, j) => value * (scale[i] * scale[j])));
  const cholesky = new CholeskyDecomposition(scaled);
  if (!cholesky.isPositiveDefinite()) return null;
  const solution = cholesky.solve(Matrix.columnVector(right.map((value, i) => value * scale[i])));
  return scale.map((factor, i) => solution.get(i, 0) * factor);
}

export function gramMatrix(columns: readonly number[][]): number[][] {
  return columns.map((a) => columns.map((b) => dot(a, b)));
}

/**
 * Minimises |Σ x[j]·columns[j] − target| with every x[j] ≥ 0. It tries each subset of the
 * columns, which is exact, and quick for the handful of columns that it is meant for.
 */
export function nonNegativeLeastSquares(columns: readonly number[][], target: number[]): number[] {
  const gram = gramMatrix(columns);
  const projections = columns.map((column) => dot(column, target));
  const everyColumn = 2 ** columns.length - 1;
  let best = columns.map(() => 0);
  let bestGain = 0;
  for (let subset = everyColumn; subset > 0; subset--) {
    const used = columns.map((_, j) => j).filter((j) => subset & (1 << j));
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
    best = columns.map((_, j) => x[used.indexOf(j)] ?? 0);
  }
  return best;
}
