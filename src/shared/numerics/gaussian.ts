import { xoroshiro128plus } from 'pure-rand/generator/xoroshiro128plus';

/** A seeded source of standard normal numbers, by Marsaglia's polar method. */
export function gaussianSource(seed: number): () => number {
  const generator = xoroshiro128plus(seed);
  // Neighbouring seeds start in neighbouring states; a jump parts them.
  generator.jump();
  let spare = NaN;
  return () => {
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
}
