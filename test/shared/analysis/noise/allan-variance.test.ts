import fc from 'fast-check';
import { expect, test } from 'vitest';
import { allanVariance } from '#shared/analysis/noise/allan/allan-variance';
import { makeSeries } from '#shared/analysis/noise/allan/series';
import { range } from '../../../support/tables';

test.each([
  ['standard', ['0.2922319', '0.09965736', '0.03897804']],
  ['overlapping', ['0.2922319', '0.09159953', '0.03241343']],
])('the %s estimator gives the seven digits of NIST SP 1065', (estimator, published) => {
  const seeds = [1234567890];
  while (seeds.length < 1000) seeds.push((16807 * seeds.at(-1)) % 2147483647);
  const series = makeSeries(
    Float64Array.from(seeds, (n) => n / 2147483647),
    1,
  );
  const found = allanVariance(series, [1, 10, 100], estimator);
  expect(found.map((variance) => Math.sqrt(variance).toPrecision(7))).toEqual(published);
});

test('it equals the definition by cluster means, without the terms that hold a gap', () => {
  const sample = fc.oneof(
    { weight: 30, arbitrary: fc.integer({ min: -999, max: 999 }) },
    fc.constant(NaN),
  );
  const samples = fc.array(sample, { minLength: 60, maxLength: 200 });
  fc.assert(
    fc.property(samples, fc.integer({ min: 1, max: 6 }), (values, m) => {
      const mean = (start) => values.slice(start, start + m).reduce((a, b) => a + b) / m;
      const terms = range(values.length - 2 * m + 1, (k) => (mean(k + m) - mean(k)) ** 2 / 2);
      const whole = terms.filter((term) => !Number.isNaN(term));
      fc.pre(whole.length > 0);
      const [found] = allanVariance(makeSeries(Float64Array.from(values), 0.1), [m]);
      expect(found).toBeCloseTo(whole.reduce((a, b) => a + b) / whole.length, 6);
    }),
  );
});

test('a ramp R gives R²τ²/2, on a large level and over many tiles', () => {
  const ramp = Float64Array.from({ length: 50_000 }, (_, i) => 1e7 + i / 1024);
  const found = allanVariance(makeSeries(ramp, 1), [1, 9000]);
  expect(found[0] / (0.5 / 1024 ** 2)).toBeCloseTo(1, 9);
  expect(found[1] / (0.5 * (9000 / 1024) ** 2)).toBeCloseTo(1, 9);
});
