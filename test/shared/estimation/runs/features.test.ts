import { expect, test } from 'vitest';
import { analyseNoise } from '#shared/analysis/noise/analyse-noise';
import { MPU_9265 } from '#shared/profile/built-in';
import { modelOf, prepare, run, simulated } from '../../../support/models';
import { said } from '../../../support/problems';
import { datasetOf, range, read } from '../../../support/tables';

const valueOf = ({ system }, kind, name) =>
  system.values.find((each) => each.kind === kind && each.name === name);
const WALK = `
states:
  x: { unit: cm, rate: 0, initialStd: 2, noisePerStep: 0.5 }
measurements:
  a: { unit: cm, equation: x, noise: 1, rateHz: 10 }
  b: { unit: cm, equation: x, noise: 1, rateHz: 2 }
`;

test.each(
  ['ekf', 'ukf', 'pf'].flatMap((kind) => ['rk4', 'exact', 'euler'].map((method) => [kind, method])),
)('the %s follows a stiff model by %s', (kind, discretization) => {
  const stiff = modelOf(`
states:
  fast: { rate: -2000 * (fast - slow^2), initial: 1, initialStd: 0.01 }
  slow: { rate: -slow, initial: 1, initialStd: 0.01 }
measurements:
  z: { equation: fast, noise: 100 }`);
  const { state } = run(
    prepare(stiff, datasetOf({ z: range(101, () => 0) }, 100), { discretization }),
    { kind, particles: 200 },
  );
  expect(state('fast').final / Math.exp(-2)).toBeCloseTo(1, 2);
});

test('an input holds from its row, or over the interval that ends there', () => {
  const final = (interval) => {
    const model = modelOf(
      `inputs: { u: { interval: ${interval} } }\nstates: { x: { rate: u, initialStd: 0 } }`,
    );
    return run(prepare(model, read('t (s),u\n0,1\n1,10\n3,\n4,100\n')), 'kf').state('x').final;
  };
  expect([final('starting'), final('ending')]).toEqual([1 + 20 + 10, 10 + 20 + 100]);
});

test('adaptive Q follows its formula', () => {
  const prepared = prepare(modelOf(WALK), read('t (s),a\n0,1\n1,4\n2,2\n3,7\n'), {
    without: ['b'],
  });
  let [x, P, Q] = [0, 4, 0.25];
  [1, 4, 2, 7].forEach((z, k) => {
    if (k > 0) P += Q;
    const shift = (P / (P + 1)) * (z - x);
    [x, P, Q] = [x + shift, P / (P + 1), k > 0 ? 0.3 * Q + 0.7 * shift ** 2 : Q];
  });
  expect(run(prepared, { kind: 'kf', adaptive: 0.3 }).state('x').final).toBeCloseTo(x, 12);
});

test('each sensor corrects at its own rate, or all wait for the slowest', () => {
  const walk = modelOf(WALK);
  const prepared = prepare(walk, simulated(walk, { durationS: 10 }));
  const used = (filter) => run(prepared, filter).consistency.measurements.map((each) => each.used);
  expect([used('kf'), used({ kind: 'kf', waitForAll: true })]).toEqual([
    [101, 21],
    [21, 21],
  ]);
});

test('columns are converted to the unit of the model, and another quantity is refused', () => {
  const walk = modelOf(WALK);
  const { data, problems } = prepare(walk, read('t (s),a (m),b\n0,1,1\n1,2,2\n'));
  expect([[...data.signals.get('a')], said(problems)]).toEqual([
    [100, 200],
    [expect.stringContaining('"b" is taken as cm')],
  ]);
  expect(
    said(prepare(walk, read('t (s),a (in),b (cm),true_x\n0,1,1,1\n1,2,2,2\n')).problems).join(),
  ).toContain('"a", in in, is taken as cm');
  expect(() => prepare(walk, read('t (s),a (V),b\n0,1,1\n1,2,2\n'))).toThrow(
    '"a" is in cm, but the column "a" holds voltage',
  );
});

test("a bound noise is converted for unit and rate, and follows the column's axis", () => {
  const model = modelOf(`
inputs:
  turn: { unit: deg/s, sensor: gyroscope.x, noise: { profile: turn.white } }
states:
  angle: { unit: deg, rate: turn, initialStd: 1, noiseDensity: { profile: turn.white } }`);
  const zeros = range(50, () => 0);
  const dataset = datasetOf({ 'Gyro X (rad/s)': zeros, 'Gyro Z (rad/s)': zeros }, 400);
  const degrees = (radians) => (radians * 180) / Math.PI;
  expect(valueOf(prepare(model, dataset), 'noise', 'turn').value).toBeCloseTo(
    degrees(9.72e-5 * 20),
    12,
  );
  const aboutZ = prepare(model, dataset, { map: { turn: 'Gyro Z' } });
  expect(valueOf(aboutZ, 'processNoise', 'angle')).toMatchObject({
    value: expect.closeTo(degrees(8.87e-5), 12),
    origin: expect.stringContaining('of gz'),
  });
});

test("a simulated sensor has the profile's three terms, with or without a bias state", async () => {
  const dataset = simulated(modelOf('tilt'), { durationS: 7200 });
  const { channels } = await analyseNoise(dataset, { columns: ['gx', 'az'] });
  for (const { name, noise } of channels) {
    const truth = MPU_9265.noise.find((each) => each.name === name);
    expect(noise.white.value / truth.white.value).toBeCloseTo(1, 2);
    expect(noise.biasInstability.value / truth.biasInstability.value).toBeCloseTo(1, 0.7);
  }
  expect(channels[0].noise.randomWalk.value / 4.31e-6).toBeCloseTo(1, 0);
});

test.each([
  ['rate: 1 / (t - 0.505)^2 * x^2, initial: 1', /diverged at t = 0\.\d+ s: .*grew without bound/],
  ['rate: -3 * sqrt(x) - 1, initial: 1', /diverged at t = 0\.\d+ s: .*undefined/],
  ['rate: 400 * x', /diverged at t = 0\.3\d s: the uncertainty of "x" grew without bound/],
])('a filter with %s says when and why it diverged', (state, message) => {
  const model = modelOf(`states:\n  x: { ${state}, initialStd: 0.1 }`);
  const { divergence, consistency, states } = run(
    prepare(model, datasetOf({ z: range(100) }, 100)),
    'ekf',
  );
  expect([divergence.stopped, states[0].final]).toEqual([true, null]);
  expect(consistency.message).toMatch(message);
});

test('the UKF and its smoother survive a state with no uncertainty', () => {
  const model = modelOf(
    WALK.replace('measurements:', '  known: { rate: 1, initialStd: 0 }\nmeasurements:'),
  );
  const prepared = prepare(model, simulated(model, { durationS: 5 }));
  const [ukf, kf] = ['ukf', 'kf'].map((kind) => run(prepared, { kind, smooth: true }));
  expect(ukf.values[0][10]).toBeCloseTo(kf.values[0][10], 10);
  expect([ukf.values[1][10], ukf.covarianceRepairs]).toEqual([expect.closeTo(1, 12), 0]);
});

/** A log for `tilt-axis` of an angle of 0.5·sin t at 100 Hz. `edit` may change or drop each row. */
function rocking(edit) {
  const rows = range(3000, (k) =>
    edit(k / 100, [0.5 * Math.cos(k / 100 - 0.005), 0.5 * Math.sin(k / 100)]),
  );
  return prepare(
    modelOf('tilt-axis'),
    read(`t (s),gyro (rad/s),accel_angle (rad)\n${rows.filter(Boolean).join('\n')}\n`),
  );
}

test.each(['kf', 'ukf', 'pf'])(
  'a gyroscope that falls silent is not trusted by the %s, and that is said',
  (kind) => {
    const silent = (t) => t >= 10 && t < 13;
    for (const edit of [
      (t, cells) => !silent(t) && [t, cells],
      (t, [rate, angle]) => [t, silent(t) ? '' : rate, angle],
    ]) {
      const prepared = rocking(edit);
      expect(said(prepared.problems).join()).toMatch(/no sample for 3.01 s from t = 9.99 s/);
      const { values, deviations } = run(prepared, kind);
      const errors = prepared.data.timeline.timeS.map(
        (t, row) => Math.abs(values[0][row] - 0.5 * Math.sin(t)) / deviations[0][row],
      );
      expect(Math.max(...errors)).toBeLessThan(4);
    }
  },
);

test.each([
  [
    'on rows of its own',
    (t, [rate, angle]) => `${t},${rate},\n${(t + 0.001).toFixed(3)},,${angle}`,
  ],
  ['that stops early', (t, [rate, angle]) => [t, rate, t < 6 ? angle : '']],
])('a sensor %s keeps its own rate', (_, edit) => {
  expect(valueOf(rocking(edit), 'noise', 'accel_angle').origin).toContain('f 100 Hz');
});

test('a change of rate and a repeated stamp leave each row its own time', () => {
  const stamps = [...range(200, (k) => k / 100), 1.99, ...range(200, (k) => (20 + k) / 10)];
  const { data } = prepare(
    modelOf(WALK),
    read(`t (s),a,b\n${stamps.map((t) => `${t},1,1\n`).join('')}`),
  );
  expect([...data.timeline.timeS]).toEqual(stamps);
});
