/** The sums behind a cloud's mean and covariance, written out for a number of dimensions. */
import type { Flat } from '#shared/base/numerics/small-matrix';

/** Of each row's offset d from `mean`: `shift` = Σ w·d, and the lower triangle of `products` = Σ w·d·dᵀ. */
export type WeightedSums = (
  shift: Flat,
  products: Flat,
  mean: Flat,
  values: Flat,
  weights: Flat,
) => void;

const known = new Map<string, WeightedSums>();

/** `periods` has one turn for an angle that wraps, and otherwise 0. */
export function weightedSums(periods: Flat): WeightedSums {
  const key = periods.join();
  const sums = known.get(key) ?? write([...periods]);
  known.set(key, sums);
  return sums;
}

function write(periods: number[]): WeightedSums {
  const n = periods.length;
  const each = (line: (i: number) => string): string => periods.map((_, i) => line(i)).join('\n');
  const pairs = (line: (i: number, j: number) => string): string =>
    each((i) => each((j) => (j <= i ? line(i, j) : '')));
  const wrap = (i: number): string =>
    periods[i] ? `d${i} -= ${periods[i]} * Math.round(d${i} / ${periods[i]});` : '';
  const body = `
    ${each((i) => `const m${i} = mean[${i}]; let s${i} = 0;`)}
    ${pairs((i, j) => `let p${i}_${j} = 0;`)}
    for (let k = 0; k < weights.length; k++) {
      const weight = weights[k];
      if (weight === 0) continue;
      ${each((i) => `let d${i} = values[k * ${n} + ${i}] - m${i}; ${wrap(i)} const w${i} = weight * d${i}; s${i} += w${i};`)}
      ${pairs((i, j) => `p${i}_${j} += w${i} * d${j};`)}
    }
    ${each((i) => `shift[${i}] = s${i};`)}
    ${pairs((i, j) => `products[${i * n + j}] = p${i}_${j};`)}`;
  return new Function('shift', 'products', 'mean', 'values', 'weights', body) as WeightedSums;
}
