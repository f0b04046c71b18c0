// About the largest |eigenvalue| of A, from the gains of its loops of one, two and three states.
static real fastest_mode(real A[N][N]) {
  real pairs = 0, triples = 0;
  EACH(i, N) EACH(j, N) {
    pairs += fabs(A[i][j] * A[j][i]);
    EACH(k, N) if (N <= 12 && j > i && k > i && j != k) triples += fabs(A[i][j] * A[j][k] * A[k][i]);
  }
  return sqrt(pairs) + cbrt(triples);
}
