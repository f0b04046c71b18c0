// Runge-Kutta's fourth-order step, and the fastest mode at its start and anywhere within it.
static void advance(real next[N], real mode[2], const real x[N], const real *u, real t, real h) {
  real k[4][N], stage[N], A[N][N], B[N][U];
  dynamics(x, u, t, k[0], A, B);
  mode[0] = fastest_mode(A);
  for (int s = 1; s < 4; s++) {
    const real reach = s < 3 ? h / 2 : h;
    EACH(i, N) stage[i] = x[i] + reach * k[s - 1][i];
    dynamics(stage, u, t + reach, k[s], A, B);
  }
  mode[1] = fastest_mode(A);
  if (mode[1] < mode[0]) mode[1] = mode[0];
  EACH(i, N) next[i] = x[i] + h / 6 * (k[0][i] + 2 * (k[1][i] + k[2][i]) + k[3][i]);
}
