/** Matrices of expressions. Their zeros and ones fold away, so the code made of them does only the work that a model needs. */
import { add, constant, multiply, total, ZERO, type Expression } from './expression';

export type Rows = Expression[][];

export function rowsOf(
  rows: number,
  columns: number,
  entry: (i: number, j: number) => Expression,
): Rows {
  return Array.from({ length: rows }, (_, i) =>
    Array.from({ length: columns }, (_, j) => entry(i, j)),
  );
}

export const diagonal = (entries: Expression[]): Rows =>
  rowsOf(entries.length, entries.length, (i, j) => (i === j ? entries[i] : ZERO));

export const identity = (n: number): Rows => rowsOf(n, n, (i, j) => constant(Number(i === j)));

export const dot = (a: Expression[], b: Expression[]): Expression =>
  total(a.map((entry, k) => multiply(entry, b[k])));

export const transposed = (a: Rows): Rows => rowsOf(a[0].length, a.length, (i, j) => a[j][i]);

/** a·bᵀ */
export const timesTransposed = (a: Rows, b: Rows): Rows =>
  a.map((row) => b.map((other) => dot(row, other)));

export const times = (a: Rows, b: Rows): Rows => timesTransposed(a, transposed(b));

export const scaled = (a: Rows, factor: Expression | number): Rows =>
  a.map((row) => row.map((entry) => multiply(entry, factor)));

export const plus = (...terms: Rows[]): Rows =>
  terms.reduce((a, b) => a.map((row, i) => row.map((entry, j) => add(entry, b[i][j]))));

/** From the lower triangle, so that the upper is never worked out. */
export const symmetric = (a: Rows): Rows =>
  rowsOf(a.length, a.length, (i, j) => (j <= i ? a[i][j] : a[j][i]));

/** G·diag(variances)·Gᵀ */
export const spread = (G: Rows, variances: Expression[]): Rows =>
  timesTransposed(
    G.map((row) => row.map((entry, k) => multiply(entry, variances[k]))),
    G,
  );
