// With the norm of A·h below 1/8, the terms left out are under a double's precision.
static void discretize_exactly(real F[N][N], real Gamma[N][N], real Q[N][N], real A[N][N], real dt) {
  real squares = 0;
  EACH(i, N) EACH(j, N) squares += A[i][j] * A[i][j];
  discretize(F, Gamma, Q, A, dt, 10, 12, halvings_to(1, 8 * sqrt(squares) * dt));
}
