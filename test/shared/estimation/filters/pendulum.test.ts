import { expect, test } from 'vitest';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { moments } from '#shared/base/numerics/statistics';
import { wrap } from '#shared/base/numerics/wrap';
import { tune } from '#shared/estimation/design/tune';
import { chiSquareBounds } from '#shared/estimation/diagnostics/consistency';
import { modelOf, prepare, run, simulated } from '../../../support/models';
import { said } from '../../../support/problems';
import { range } from '../../../support/tables';

const pendulum = modelOf('pendulum');
const RUNS = 100;

test.each(['ekf', 'ukf', 'pf'])("the %s's NEES lies within its χ² bounds", (kind) => {
  const gaussian = gaussianSource(3);
  const traces = range(RUNS, (seed) => {
    const initial = { angle: 0.3 + 0.1 * gaussian(), omega: 0.5 * gaussian() };
    return run(prepare(pendulum, simulated(pendulum, { seed, durationS: 4 }), { initial }), {
      kind,
      seed,
    }).nees;
  });
  const means = range(traces[0].length, (row) => moments(traces.map((nees) => nees[row])).mean);
  const [lower, upper] = chiSquareBounds(2 * RUNS);
  expect(
    means.filter((mean) => mean > lower && mean < upper).length / means.length,
  ).toBeGreaterThan(0.88);
  expect(moments(means).mean).toBeCloseTo(1, 1);
});

test.each([
  { kind: 'ekf' },
  { kind: 'ukf' },
  { kind: 'pf' },
  { kind: 'ekf', smooth: true },
  { kind: 'ukf', smooth: true, alpha: 0.01 },
])('an angle that crosses ±π causes no jump in %j', (filter) => {
  const prepared = prepare(pendulum, simulated(pendulum, { scenario: 'spin', durationS: 6 }), {
    scenario: 'spin',
  });
  const truth = prepared.data.truth.get('angle');
  expect(truth.filter((angle, row) => Math.abs(angle - truth[row - 1]) > 5).length).toBeGreaterThan(
    4,
  );
  const { values, deviations } = run(prepared, filter);
  const errors = values[0].map((angle, row) => Math.abs(wrap(angle - truth[row], 2 * Math.PI)));
  expect(Math.max(...deviations[0])).toBeLessThan(0.015);
  expect(Math.max(...errors.map((error, row) => error / deviations[0][row]))).toBeLessThan(4.5);
});

test.each(['kf', 'ukf', 'pf'])(
  'a measurement in degrees that wraps is followed by the %s',
  (kind) => {
    const compass = modelOf(`
states:
  heading: { unit: deg, rate: 1, initial: 175, initialStd: 3, noiseDensity: 1, wraps: true }
measurements:
  compass: { unit: deg, equation: heading, noise: 5, wraps: true, rateHz: 10 }`);
    const { state, consistency } = run(
      prepare(compass, simulated(compass, { durationS: 30 })),
      kind,
    );
    expect([state('heading').rmse < 2, consistency.verdict]).toEqual([true, 'consistent']);
  },
);

test.each([
  [10, 10],
  [0.1, 10],
  [10, 0.1],
  [0.1, 0.1],
])('tuning recovers both noises from %d and %d times their size', (process, measurement) => {
  const settings = { processNoise: { omega: 0.05 * process }, noise: { x: 0.002 * measurement } };
  const { system, data } = prepare(pendulum, simulated(pendulum, { durationS: 60 }), settings);
  const { noises, problems } = tune(system, data, { kind: 'ekf' }, undefined);
  expect([noises.map(({ name }) => name), said(problems)]).toEqual([['omega', 'x'], []]);
  [0.05, 0.002].forEach((truth, i) =>
    expect(Math.abs(noises[i].value / truth - 1)).toBeLessThan(0.2),
  );
});

test("tuning's 95 % intervals hold the truth about that often", () => {
  const held = range(50, (seed) => {
    const { system, data } = prepare(pendulum, simulated(pendulum, { seed }));
    const { noises } = tune(system, data, { kind: 'ekf' }, undefined);
    return [0.05, 0.002].map((truth, i) => noises[i].lower < truth && truth < noises[i].upper);
  }).flat();
  expect(held.filter(Boolean).length).toBeGreaterThanOrEqual(88);
});

test('noises that cannot be told apart are said to be undetermined', () => {
  const { system, data } = prepare(pendulum, simulated(pendulum));
  const { noises, problems } = tune(system, data, { kind: 'ekf' }, ['torque', 'omega']);
  expect([noises[0].lower, said(problems).join()]).toEqual([
    null,
    expect.stringContaining('do not determine the noise of torque'),
  ]);
});

test.each([
  [{}, 'consistent'],
  [{ noise: { x: 2e-4 } }, 'overconfident'],
  [{ noise: { x: 0.02 } }, 'sluggish'],
  [{ noise: { x: 0.02 }, processNoise: { omega: 0.5 } }, 'underconfident'],
  [{ noise: { x: 1e-6 }, processNoise: { omega: 1e-6 } }, 'diverged'],
])('with %j the verdict is %s', (settings, verdict) => {
  expect(run(prepare(pendulum, simulated(pendulum), settings), 'ekf').consistency.verdict).toBe(
    verdict,
  );
});

test.each(['ekf', 'ukf', 'pf'])('the %s finds a parameter that is estimated as a state', (kind) => {
  const settings = { parameter: { length: 0.45 }, estimated: ['length'] };
  const { final, finalStd } = run(prepare(pendulum, simulated(pendulum), settings), kind).state(
    'length',
  );
  expect(finalStd).toBeLessThan(0.005);
  expect(Math.abs(final - 0.5)).toBeLessThan(4 * finalStd);
});

test.each(['ekf', 'ukf', 'pf'])("the %s's gate leaves outliers out, and counts them", (kind) => {
  const prepared = prepare(pendulum, simulated(pendulum, { durationS: 6 }));
  const clean = run(prepared, kind).state('angle').rmse;
  for (const row of [50, 120, 200]) prepared.data.signals.get('x')[row] += 0.2;
  const gated = run(prepared, { kind, gate: 5 });
  expect(gated.consistency.measurements[0].gated).toBe(3);
  expect(gated.state('angle').rmse).toBeLessThan(1.05 * clean);
});
