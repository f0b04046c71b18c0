/** The response to a chirp: the ratio of the two spectra, averaged over narrow bands. */
import FFT from 'fft.js';
import { moments } from '#shared/base/numerics/statistics';
import type { ResponsePoint } from './response-point';
import type { Samples } from './tones';

/** A band spans this ratio of frequency, or this many independent bins if that is more. */
const BAND_RATIO = 1.06;
const LEAST_BINS = 4;
/** A band is excited if it has this share of the strongest one's power, for each hertz or each octave. */
const EXCITED = 0.1;

/** The signal less its mean at even steps, by straight lines between its samples, and then its spectrum. */
function spectrum(
  { t, values }: Samples,
  fromS: number,
  dt: number,
  count: number,
  size: number,
): Float64Array {
  const even = new Float64Array(size);
  const { mean } = moments(values);
  for (let k = 0, i = 0; k < count; k++) {
    const time = fromS + k * dt;
    while (i < t.length - 2 && t[i + 1] <= time) i++;
    even[k] =
      values[i] - mean + (((values[i + 1] - values[i]) * (time - t[i])) / (t[i + 1] - t[i]) || 0);
  }
  const transform = new Float64Array(2 * size);
  new FFT(size).realTransform(transform, even);
  return transform;
}

export function chirpPoints(input: Samples, output: Samples): ResponsePoint[] {
  const [fromS, toS] = [
    Math.max(input.t[0], output.t[0]),
    Math.min(...[input, output].map(({ t }) => t[t.length - 1])),
  ];
  const count = Math.min(input.t.length, output.t.length);
  const [dt, size] = [(toS - fromS) / (count - 1), 2 ** Math.ceil(Math.log2(count))];
  const [U, Y] = [input, output].map((samples) => spectrum(samples, fromS, dt, count, size));
  const least = Math.ceil((LEAST_BINS * size) / count);

  const bands: (ResponsePoint & { density: number })[] = [];
  for (
    let first = 1, end = first + least;
    end <= size / 2;
    first = end, end = Math.max(end + least, Math.round(end * BAND_RATIO))
  ) {
    let [uu, yy, real, imaginary, centre] = [0, 0, 0, 0, 0];
    for (let k = first; k < end; k++) {
      const [a, b, c, d] = [U[2 * k], U[2 * k + 1], Y[2 * k], Y[2 * k + 1]];
      uu += a * a + b * b;
      yy += c * c + d * d;
      real += c * a + d * b;
      imaginary += d * a - c * b;
      centre += k * (a * a + b * b);
    }
    const coherence = Math.min(1, (real * real + imaginary * imaginary) / (uu * yy));
    const looks = ((end - first) * count) / size;
    bands.push({
      frequencyHz: centre / uu / (size * dt),
      gain: Math.hypot(real, imaginary) / uu,
      phase: Math.atan2(imaginary, real),
      error: Math.sqrt((1 - coherence) / (2 * coherence * looks)),
      coherence,
      distortion: null,
      density: uu / (end - first),
    });
  }
  const strong = (power: (band: (typeof bands)[number]) => number): boolean[] => {
    const strongest = Math.max(...bands.map(power));
    return bands.map((band) => power(band) > EXCITED * strongest);
  };
  const [perHertz, perOctave] = [
    strong(({ density }) => density),
    strong(({ density, frequencyHz }) => density * frequencyHz),
  ];
  return bands.filter(({ gain }, i) => gain > 0 && (perHertz[i] || perOctave[i]));
}
