import type { AllanSource } from '#shared/analysis/noise/measure-noise';
import { moments } from '#shared/base/numerics/statistics';

/** Numbers by position, wherever they are kept. The longest τ needs the whole of a stretch. */
export interface History {
  write(start: number, values: Float64Array): void;
  read(start: number, into: Float64Array): void;
}

const SIZES_PER_OCTAVE = 5;
const SIZES = [
  ...new Set(
    Array.from({ length: 32 * SIZES_PER_OCTAVE }, (_, i) =>
      Math.round(2 ** (i / SIZES_PER_OCTAVE)),
    ),
  ),
];

/** The sums of `allanVariance`, overlapping, kept up as samples arrive. */
export class GrowingAllan {
  private readonly totals = SIZES.map(() => 0);
  private readonly counts = SIZES.map(() => 0);
  private readonly ended: number[] = [];
  private length = 0;
  private level = 0;
  private theta = 0;

  constructor(private readonly history: History) {}

  /** The next samples come after a gap. */
  endStretch(): void {
    if (this.length > 0) this.ended.push(this.length);
    this.length = 0;
  }

  add(values: Float64Array): void {
    if (values.length === 0) return;
    const { history } = this;
    if (this.length === 0) {
      [this.level, this.theta] = [moments(values).mean, 0];
      history.write(0, new Float64Array(1));
    }
    const first = this.length + 1;
    const theta = values.map((value) => (this.theta += value - this.level));
    history.write(first, theta);
    this.length += values.length;

    const [middle, early] = [new Float64Array(theta.length), new Float64Array(theta.length)];
    for (let i = 0; 2 * SIZES[i] <= this.length; i++) {
      const m = SIZES[i];
      const late = theta.subarray(Math.max(0, 2 * m - first));
      const start = this.length + 1 - late.length;
      history.read(start - m, middle.subarray(0, late.length));
      history.read(start - 2 * m, early.subarray(0, late.length));
      let total = 0;
      for (let k = 0; k < late.length; k++) {
        const difference = late[k] - 2 * middle[k] + early[k];
        total += difference * difference;
      }
      this.totals[i] += total;
      this.counts[i] += late.length;
    }
  }

  source(dt: number): AllanSource {
    const lengths = [...this.ended, ...(this.length > 0 ? [this.length] : [])];
    const longest = lengths.reduce((most, length) => Math.max(most, length), 0);
    const fitSizes = SIZES.filter((m) => 3 * m <= longest);
    const variance = fitSizes.map((m, i) => this.totals[i] / (2 * m * m * this.counts[i]));
    return { dt, lengths, fitSizes, variance: () => variance };
  }
}
