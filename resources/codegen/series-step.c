// x + h·f, with h²/2·A·f for the second order, and the fastest mode.
static void advance(real next[N], real mode[2], const real x[N], const real *u, real t, real h) {
  real f[N], A[N][N], B[N][U];
  dynamics(x, u, t, f, A, B);
  mode[0] = mode[1] = fastest_mode(A);
  EACH(i, N) {
    next[i] = x[i] + h * f[i];
    if (ORDER > 1) EACH(k, N) next[i] += h * h / 2 * A[i][k] * f[k];
  }
}
