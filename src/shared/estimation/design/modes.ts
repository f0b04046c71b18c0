import { EigenvalueDecomposition, Matrix } from 'ml-matrix';

/** An eigenvalue of a step's transition matrix. */
export interface Mode {
  real: number;
  imaginary: number;
}

/** A direction that is this small a part of its vector is rounding error. */
const RANK_TOLERANCE = 1e-10;

export function eigenvalues(F: Matrix): Mode[] {
  const { realEigenvalues, imaginaryEigenvalues } = new EigenvalueDecomposition(F);
  return realEigenvalues.map((real, i) => ({ real, imaginary: imaginaryEigenvalues[i] }));
}

export function isDecaying({ real, imaginary }: Mode): boolean {
  return Math.hypot(real, imaginary) < 1 - 1e-10;
}

/** Adds the part of a row that is new to an orthonormal basis, if there is one. */
function extend(basis: Matrix[], row: Matrix, size = row.norm()): void {
  const rest = row.clone();
  for (const known of [...basis, ...basis]) rest.sub(Matrix.mul(known, known.dot(rest)));
  if (rest.norm() > RANK_TOLERANCE * size && basis.length < row.columns)
    basis.push(rest.div(rest.norm()));
}

/**
 * The modes that fail the Popov-Belevitch-Hautus test, rank [λ·I − F; H] < n. They are found as
 * those of F on the subspace that H never sees, which stays sound where eigenvalues repeat.
 */
export function hiddenModes(F: Matrix, H: number[][]): Mode[] {
  // For a short step F is nearly I, which would swamp what it does.
  const change = Matrix.sub(F, Matrix.eye(F.rows));
  const basis: Matrix[] = [];
  for (const row of H) extend(basis, Matrix.rowVector(row));
  for (const known of basis) extend(basis, known.mmul(change), change.norm());
  const seen = basis.length;
  if (seen === F.rows) return [];
  for (let i = 0; i < F.rows; i++) extend(basis, Matrix.eye(F.rows).getRowVector(i));
  const hidden = new Matrix(basis.slice(seen).map((row) => row.getRow(0)));
  return eigenvalues(hidden.mmul(F).mmul(hidden.transpose()));
}
