import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

export interface Random {
  /** Strictly between 0 and 1. */
  uniform(): number;
  /** Standard normal, by Marsaglia's polar method. */
  gaussian(): number;
}

/** Each `stream` of a seed is independent of the others. */
export function randomSource(seed: number, stream = 0): Random {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds start in neighbouring states; a jump parts them.
  for (let jump = 0; jump <= stream; jump++) generator.jump();
  let spare = NaN;
  const gaussian = (): number => {
    if (spare === spare) {
      const value = spare;
      spare = NaN;
      return value;
    }
    for (;;) {
      const u = generator.next() / 2 ** 31;
      const v = generator.next() / 2 ** 31;
      const radius = u * u + v * v;
      if (radius >= 1 || radius === 0) continue;
      const factor = Math.sqrt((-2 * Math.log(radius)) / radius);
      spare = v * factor;
      return u * factor;
    }
  };
  return { gaussian, uniform: () => ((generator.next() >>> 0) + 0.5) / 2 ** 32 };
}

export function gaussianSource(seed: number): () => number {
  return randomSource(seed).gaussian;
}
