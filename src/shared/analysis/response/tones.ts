/** Finds the steady sines in a signal, and measures them. */
import { fitLinear, standardErrors } from '#shared/base/numerics/least-squares';
import { median, moments, quantile, sum } from '#shared/base/numerics/statistics';

/** The samples of one channel that are present. */
export interface Samples {
  t: Float64Array;
  values: Float64Array;
}

/** Whole, settled cycles of one frequency. */
export interface Tone {
  fromS: number;
  cycles: number;
  frequencyHz: number;
}

export interface Phasor {
  amplitude: number;
  /** Of a sine that starts at the tone's `fromS`. */
  phase: number;
  /** The standard error of the amplitude, and of the phase times the amplitude. */
  error: number;
  /** The harmonics' RMS over the fundamental's, and the share of the variance that is in the fundamental. */
  distortion: number;
  purity: number;
}

/** Cycles whose periods agree within this share are one tone, and a tone's halves agree within this. */
const [SAME_TONE, STEADY] = [0.05, 0.012];
const LEAST_CYCLES = 2;
/** This share of a tone's start is left to settle. */
const SETTLING = 0.4;
const HARMONICS = 5;
const MOST_FITTED = 20_000;

export function presentSamples(timeS: Float64Array, values: Float64Array): Samples {
  return {
    t: timeS.filter((_, row) => Number.isFinite(values[row])),
    values: values.filter(Number.isFinite),
  };
}

/** The times at which a signal rises through its middle. It must pass a band about that, so noise does not count. */
export function risingTimes(
  { t, values }: Samples,
  middle = median(values),
  reach = (quantile(values, 0.98) - quantile(values, 0.02)) / 16,
): number[] {
  const times: number[] = [];
  let low = -1;
  for (let i = 0; i < values.length; i++) {
    if (values[i] < middle - reach) low = i;
    else if (values[i] > middle + reach && low >= 0) {
      times.push(t[low] + ((t[i] - t[low]) * (middle - values[low])) / (values[i] - values[low]));
      low = -1;
    }
  }
  return times;
}

export function between({ t, values }: Samples, fromS: number, toS: number): Samples {
  const [start, end] = [
    t.findIndex((time) => time >= fromS),
    t.findLastIndex((time) => time < toS) + 1,
  ];
  return { t: t.subarray(start, end), values: values.subarray(start, end) };
}

/** By least squares at the samples' own times, beside a level, a drift and the harmonics. */
export function measureTone(
  samples: Samples,
  { fromS, cycles, frequencyHz }: Tone,
  harmonics = HARMONICS,
): Phasor | null {
  const { t, values } = between(samples, fromS, fromS + cycles / frequencyHz);
  const orders = Array.from({ length: harmonics }, (_, k) => k + 1).filter(
    (order) => order === 1 || order * cycles < 0.45 * t.length,
  );
  const rows = Array.from(t.subarray(0, MOST_FITTED), (time) => {
    const angle = 2 * Math.PI * frequencyHz * (time - fromS);
    return [
      ...orders.flatMap((order) => [Math.sin(order * angle), Math.cos(order * angle)]),
      1,
      ...(cycles > 2 ? [angle / (2 * Math.PI * cycles)] : []),
    ];
  });
  const fit = fitLinear(rows, [...values.subarray(0, MOST_FITTED)]);
  if (!fit) return null;
  const [sine, cosine, ...rest] = fit.parameters.slice(0, 2 * orders.length);
  const amplitude = Math.hypot(sine, cosine);
  const purity =
    amplitude ** 2 /
    (amplitude ** 2 + sum(rest.map((part) => part * part)) + (2 * fit.cost) / rows.length);
  return {
    amplitude,
    phase: Math.atan2(cosine, sine),
    error: standardErrors(fit)[0],
    distortion: Math.hypot(...rest) / amplitude,
    purity,
  };
}

/** The true frequency is not the set one: it is that at which the phase stays the same from half to half. */
function refined(samples: Samples, tone: Tone): Tone {
  const half = Math.floor(tone.cycles / 2);
  let { frequencyHz } = tone;
  for (let pass = 0; pass < 3 && half > 0; pass++) {
    const apartS = (tone.cycles - half) / frequencyHz;
    const [early, late] = [0, apartS].map(
      (shift) =>
        measureTone(samples, { fromS: tone.fromS + shift, cycles: half, frequencyHz }, 1)?.phase ??
        0,
    );
    frequencyHz +=
      Math.atan2(Math.sin(late - early), Math.cos(late - early)) / (2 * Math.PI * apartS);
  }
  return { ...tone, frequencyHz };
}

/** A jump in phase between tones makes an odd period, which may be near enough to have joined one. */
function withoutOddEnds(periods: number[], first: number, end: number): [number, number] {
  if (end - first < 4) return [first, end];
  const { mean, min, max } = moments(periods.slice(first + 1, end - 1));
  const odd = (period: number): number =>
    Number(Math.abs(period - mean) > Math.max(3 * (max - min), (STEADY / 4) * mean));
  return [first + odd(periods[first]), end - odd(periods[end - 1])];
}

/** Leaves out a short tone that is much less pure than the others, which is a jump between two, and a tone's repeats. */
function withoutStrays(found: (Tone & { impurity: number })[]): Tone[] {
  const limit = Math.max(0.01, 5 * median(found.map(({ impurity }) => impurity)));
  const tones: Tone[] = [];
  for (const { impurity, ...tone } of found) {
    if (tone.cycles <= LEAST_CYCLES && impurity > limit) continue;
    const last = tones.at(-1);
    if (!last || Math.abs(tone.frequencyHz / last.frequencyHz - 1) > STEADY / 4) tones.push(tone);
    else if (tone.cycles > last.cycles) tones[tones.length - 1] = tone;
  }
  return tones;
}

/** The tones, and the share of all the cycles' time that they fill, which for a chirp is small. */
export function findTones(samples: Samples): { tones: Tone[]; share: number } {
  const times = risingTimes(samples);
  const periods = times.slice(1).map((time, i) => time - times[i]);
  const found: (Tone & { impurity: number })[] = [];
  let [filledS, cyclingS] = [0, 0];
  for (let start = 0, next = 1; start < periods.length; start = next++) {
    const usual = (): number => median(periods.slice(start, Math.min(next, start + 5)));
    while (next < periods.length && Math.abs(periods[next] / usual() - 1) < SAME_TONE) next++;
    const [first, end] = withoutOddEnds(periods, start, next);
    const count = end - first;
    if (count < LEAST_CYCLES) continue;
    cyclingS += times[end] - times[first];
    const [early, late] = [
      periods.slice(first, first + (count >> 1)),
      periods.slice(end - (count >> 1), end),
    ].map((part) => moments(part).mean);
    // Two or three cycles show little of a drift, and much of the jitter.
    if (Math.abs(late / early - 1) > (count > 3 ? STEADY : 2 * STEADY)) continue;
    const skipped = Math.min(count - LEAST_CYCLES, Math.ceil(SETTLING * count));
    // The last cycle may already hold the start of the next tone.
    const cycles = count - skipped - Number(count - skipped > 3);
    const tone = refined(samples, {
      fromS: times[first + skipped],
      cycles,
      frequencyHz: cycles / (times[first + skipped + cycles] - times[first + skipped]),
    });
    const impurity = 1 - (measureTone(samples, tone, 1)?.purity ?? 0);
    if (impurity > 0.3) continue;
    found.push({ ...tone, impurity });
    filledS += times[end] - times[first];
  }
  return { tones: withoutStrays(found), share: filledS / cyclingS || 0 };
}
