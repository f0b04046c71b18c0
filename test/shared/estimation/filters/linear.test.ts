import { inverse, Matrix, solve } from 'ml-matrix';
import { expect, test } from 'vitest';
import { randomSource } from '#shared/base/numerics/gaussian';
import { steadyState } from '#shared/estimation/design/steady-state';
import { buildSystem } from '#shared/model/system/build-system';
import { largestDifference, modelOf, prepare, run } from '../../../support/models';
import { range, read } from '../../../support/tables';

const MODEL = modelOf(`
inputs:
  push: { noise: 0.2 }
states:
  p: { rate: v, initial: 1, initialStd: 0.5, noiseDensity: 0.1 }
  v: { rate: -4 * p - 0.6 * v + 2 * push + 0.3, initialStd: 0.7, noiseDensity: 0.3 }
measurements:
  p: { equation: p, noise: 0.2 }
  mix: { equation: 0.5 * p - v + 1, noise: 0.3 }
`);
const A = new Matrix([
  [0, 1],
  [-4, -0.6],
]);
const SENSORS = [
  { H: new Matrix([[1, 0]]), offset: 0, std: 0.2 },
  { H: new Matrix([[0.5, -1]]), offset: 1, std: 0.3 },
];

/** The damped oscillator's transition in closed form, and its integrals by Simpson's rule. */
function exactStep(dt) {
  const [decay, turn] = [0.3, Math.sqrt(4 - 0.09)];
  const F = (s) =>
    Matrix.eye(2)
      .mul(Math.cos(turn * s))
      .add(
        Matrix.eye(2)
          .mul(decay)
          .add(A)
          .mul(Math.sin(turn * s) / turn),
      )
      .mul(Math.exp(-decay * s));
  const integral = (of) =>
    range(401).reduce(
      (sum, k) => sum.add(of(F((k * dt) / 400)).mul(((k % 400 ? 2 + 2 * (k % 2) : 1) * dt) / 1200)),
      Matrix.zeros(2, 2),
    );
  const G = integral((f) => f).getColumnVector(1);
  const Q = integral((f) => f.mmul(Matrix.diag([0.01, 0.09])).mmul(f.transpose()));
  return { F: F(dt), G, Q: Q.add(G.mmul(G.transpose()).mul(0.4 ** 2)) };
}

const { uniform, gaussian } = randomSource(7);
const ROWS = [];
for (let k = 0, t = 0, x = Matrix.columnVector([1.2, -0.4]); k < 40; k++) {
  const step = k > 0 && exactStep(t - ROWS[k - 1].t);
  if (step) x = step.F.mmul(x).add(Matrix.mul(step.G, 2 * ROWS[k - 1].push + 0.3 + gaussian()));
  const z = SENSORS.map(({ H, offset, std }) =>
    uniform() < 0.35 ? '' : H.mmul(x).get(0, 0) + offset + std * gaussian(),
  );
  ROWS.push({ t, step, z, push: Math.sin(k) });
  t += 0.01 + 0.4 * uniform() ** 2;
}
const prepared = prepare(
  MODEL,
  read(`t (s),push,p,mix\n${ROWS.map(({ t, push, z }) => `${t},${push},${z}\n`).join('')}`),
);

/** The weighted least-squares solution for all the states of the first rows at once. */
function batch(count) {
  const [information, right] = [Matrix.zeros(2 * count, 2 * count), Matrix.zeros(2 * count, 1)];
  const add = (blocks, target, covariance) => {
    const J = Matrix.zeros(target.rows, 2 * count);
    for (const [row, block] of blocks) J.setSubMatrix(block, 0, 2 * row);
    const weighted = J.transpose().mmul(inverse(covariance));
    information.add(weighted.mmul(J));
    right.add(weighted.mmul(target));
  };
  add([[0, Matrix.eye(2)]], Matrix.columnVector([1, 0]), Matrix.diag([0.25, 0.49]));
  ROWS.slice(0, count).forEach(({ step, z }, k) => {
    if (step)
      add(
        [
          [k, Matrix.eye(2)],
          [k - 1, Matrix.mul(step.F, -1)],
        ],
        Matrix.mul(step.G, 2 * ROWS[k - 1].push + 0.3),
        step.Q,
      );
    SENSORS.forEach(
      ({ H, offset, std }, i) =>
        z[i] !== '' && add([[k, H]], new Matrix([[z[i] - offset]]), new Matrix([[std ** 2]])),
    );
  });
  const [x, std] = [
    solve(information, right).getColumn(0),
    inverse(information).diag().map(Math.sqrt),
  ];
  const byState = (all) => [0, 1].map((i) => all.filter((_, k) => k % 2 === i));
  return { values: byState(x), deviations: byState(std) };
}

function expectSame(found, expected, digits) {
  for (const part of ['values', 'deviations']) {
    for (const i of [0, 1])
      expect(largestDifference(expected[part][i], found[part][i])).toBeLessThan(10 ** -digits);
  }
}

test('the KF ends each row where least squares on the rows so far does', () => {
  const kf = run(prepared, 'kf');
  for (const count of [1, 2, 17, 40]) {
    const { values, deviations } = batch(count);
    expect(kf.values[1][count - 1]).toBeCloseTo(values[1].at(-1), 8);
    expect(kf.deviations[0][count - 1]).toBeCloseTo(deviations[0].at(-1), 8);
  }
});

test.each(['ekf', 'ukf', { kind: 'ukf', alpha: 0.1, kappa: 1 }])(
  '%j agrees with the KF',
  (filter) => {
    const [found, kf] = [run(prepared, filter), run(prepared, 'kf')];
    expectSame(found, kf, 11);
    expect(found.logLikelihood).toBeCloseTo(kf.logLikelihood, 9);
  },
);

test.each(['kf', 'ekf', 'ukf'])("the %s's smoother equals batch least squares", (kind) => {
  expectSame(run(prepared, { kind, smooth: true }), batch(ROWS.length), 8);
});

test.each(['systematic', 'multinomial'])(
  'the PF agrees within sampling error, with %s resampling',
  (resampling) => {
    const settings = { kind: 'pf', particles: 40_000, resampling };
    const [pf, kf] = [run(prepared, settings), run(prepared, 'kf')];
    // Deviations are about 0.3, so the sampling error of a mean is about 0.003.
    expectSame(pf, kf, 1.8);
    expect(Math.abs(pf.logLikelihood - kf.logLikelihood)).toBeLessThan(0.15);
    expect(run(prepared, settings).values).toEqual(pf.values);
  },
);

test('each discretization has its own series, and the exact one its closed form', () => {
  const steady = (discretization) =>
    steadyState(buildSystem(MODEL, { settings: { discretization }, rateHz: 10 }), 0.1, new Map());
  const series = (order) =>
    range(order + 1).reduce(
      (sum, k) => sum.add(A.mpow(k).mul(0.1 ** k / [1, 1, 2, 6, 24][k])),
      Matrix.zeros(2, 2),
    );
  for (const [method, order] of [
    ['euler', 1],
    ['taylor2', 2],
    ['rk4', 4],
  ]) {
    expect(largestDifference(steady(method).F.flat(), series(order).to1DArray())).toBeLessThan(
      1e-15,
    );
  }
  const [found, { F, G, Q }] = [steady('exact'), exactStep(0.1)];
  expect(
    largestDifference(
      [found.F, found.G, found.Q].flat(2),
      [F, G.mul(2), Q].flatMap((m) => m.to1DArray()),
    ),
  ).toBeLessThan(1e-13);
});

test('the steady state is where a long run settles', () => {
  const even = prepare(
    MODEL,
    read(`t (s),push,p,mix\n${range(400, (k) => `${k / 10},0,1,2\n`).join('')}`),
  );
  const [{ states, innovations }, { covariance, gain }] = [
    run(even, 'kf'),
    steadyState(even.system, 0.1, new Map()),
  ];
  expect(states[1].finalStd ** 2).toBeCloseTo(covariance[1][1], 12);
  expect(innovations.gains[1][0][399]).toBeCloseTo(gain[1][0], 12);
});

test.each([
  [
    'speed',
    '0',
    { observable: false, detectable: false, reachable: true, stable: false, gain: null },
  ],
  ['speed', '-place', { observable: false, detectable: true, reachable: true, stable: false }],
  ['place', '0', { observable: true, detectable: true, reachable: true, stabilizable: true }],
])('measuring %s with a leak of %s gives the right verdicts', (seen, leak, verdicts) => {
  const model = modelOf(`
inputs: { push: { noise: 1 } }
states:
  place: { rate: speed + ${leak}, initialStd: 1 }
  speed: { rate: push, initialStd: 1 }
measurements: { z: { equation: ${seen}, noise: 1 } }`);
  expect(steadyState(buildSystem(model), 1e-3, new Map())).toMatchObject(verdicts);
});
