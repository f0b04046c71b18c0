// How well the joint fit finds known noise: `npm run bench:noise [-- RECORDS]`.
import { makeSeries } from '#shared/analysis/noise/allan/series';
import { measureNoise } from '#shared/analysis/noise/measure-noise';
import { MAIN_TERMS, TERM_SHAPES } from '#shared/profile/noise/terms';
import { GYRO_X, score, trueNoise, withGaps } from '../test/support/true-noise';

const RECORDS = Number(process.argv[2] ?? 200);
const DT = 0.01;
const ROWS = (5 * 3600) / DT;
const ERROR_LIMITS = { white: 0.005, biasInstability: 0.04, randomWalk: 0.16 };

const measure = (values) => measureNoise(makeSeries(values, DT));
const percent = (share) => `${(100 * share).toPrecision(3)} %`;

function report(label, share, holds, limit) {
  console.log(
    `${label.padEnd(58)}${percent(share).padStart(9)}   ${limit}${holds ? '' : '  MISSED'}`,
  );
  if (!holds) process.exitCode = 1;
}
const atMost = (label, share, limit) => report(label, share, share <= limit, `≤ ${percent(limit)}`);
const atLeast = (label, share, limit) =>
  report(label, share, share >= limit, `≥ ${percent(limit)}`);

const whole = [];
const gapShifts = [];
const withoutWalk = [];
for (let seed = 1; seed <= RECORDS; seed++) {
  const values = trueNoise(GYRO_X, ROWS, DT, seed);
  const { noise } = measure(values);
  whole.push(noise);
  const cut = measure(withGaps(values, 0.05, 50, seed)).noise;
  gapShifts.push(Math.abs(cut.white.value / noise.white.value - 1));
  withoutWalk.push(measure(trueNoise({ ...GYRO_X, randomWalk: 0 }, ROWS, DT, -seed)).noise);
}

console.log(`${RECORDS} simulated 5-hour records of the MPU-9265's x gyro at 100 Hz`);
for (const term of MAIN_TERMS) {
  const { symbol } = TERM_SHAPES[term];
  const { resolved, rmsError, coverage } = score(
    whole.map((noise) => noise[term]),
    GYRO_X[term],
  );
  atLeast(`${symbol}: resolved`, resolved, 0.95);
  atMost(`${symbol}: RMS error`, rmsError, ERROR_LIMITS[term]);
  atLeast(`${symbol}: 95 % intervals that hold the truth`, coverage, 0.88);
}
const unresolved = withoutWalk.filter((noise) => !noise.randomWalk.resolved).length / RECORDS;
atLeast('K "not resolved" when the truth has none', unresolved, 0.9);
atMost('Largest shift in N with 5 % of a record cut out in 50 gaps', Math.max(...gapShifts), 0.01);
