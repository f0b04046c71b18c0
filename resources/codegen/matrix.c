// out = a·b; out may be either of them.
static void multiply(real out[N][N], real a[N][N], real b[N][N]) {
  real product[N][N] = {{0}};
  EACH(i, N) EACH(j, N) EACH(k, N) product[i][j] += a[i][k] * b[k][j];
  memcpy(out, product, sizeof product);
}

// P ← F·P·Fᵀ
static void transform(real P[N][N], real F[N][N]) {
  real FP[N][N];
  multiply(FP, F, P);
  EACH(i, N) EACH(j, i + 1) {
    real sum = 0;
    EACH(k, N) sum += FP[i][k] * F[j][k];
    P[i][j] = P[j][i] = sum;
  }
}

// One step of dx/dt = A·x + b + noise: F = e^(A·dt), Γ = ∫ e^(A·s) ds, and the noise's covariance Q.
// Each is a series of the given order over dt/2^halvings, which is then doubled up to dt.
static void discretize(real F[N][N], real Gamma[N][N], real Q[N][N], real A[N][N], real dt,
                       int order, int noise_order, int halvings) {
  real term[N][N], h = dt;
  EACH(k, halvings) h /= 2;
  EACH(i, N) EACH(j, N) {
    Gamma[i][j] = i == j ? h : 0;
    Q[i][j] = term[i][j] = i == j ? NOISE_DENSITY[i] * NOISE_DENSITY[i] * h : 0;
  }
  for (int k = order; k > 1; k--) {
    multiply(Gamma, A, Gamma);
    EACH(i, N) EACH(j, N) Gamma[i][j] = Gamma[i][j] * h / (real)k + (i == j ? h : 0);
  }
  multiply(F, A, Gamma);
  EACH(i, N) F[i][i] += 1;
  for (int k = 2; k <= noise_order + 1; k++) {
    multiply(term, A, term);
    EACH(i, N) EACH(j, i + 1) term[i][j] = term[j][i] = (term[i][j] + term[j][i]) * h / (real)k;
    EACH(i, N) EACH(j, N) Q[i][j] += term[i][j];
  }
  EACH(k, halvings) {
    memcpy(term, Q, sizeof term);
    transform(term, F);
    EACH(i, N) EACH(j, N) Q[i][j] += term[i][j];
    multiply(term, F, Gamma);
    EACH(i, N) EACH(j, N) Gamma[i][j] += term[i][j];
    multiply(F, F, F);
  }
}

static int halvings_to(real most, real size) {
  int halvings = 0;
  for (; size > most && halvings < 80; size /= 2) halvings++;
  return halvings;
}
