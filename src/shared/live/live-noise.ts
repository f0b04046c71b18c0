import { channelSeries } from '#shared/analysis/noise/allan/channel-series';
import { makeSeries } from '#shared/analysis/noise/allan/series';
import { LEAST_SAMPLES, noiseChannels } from '#shared/analysis/noise/analyse-noise';
import { fitFindings } from '#shared/analysis/noise/fit-findings';
import { measureSource } from '#shared/analysis/noise/measure-noise';
import type { ChannelNoise } from '#shared/analysis/noise/noise-result';
import { converted, toSi, type Channel } from '#shared/data/dataset/channel';
import { requireTime, type Dataset } from '#shared/data/dataset/dataset';
import type { Timeline } from '#shared/data/time/timeline';
import { GrowingAllan, type History } from './growing-allan';
import type { LiveNoiseResult } from './results';

class GrowingChannel {
  private readonly allan: GrowingAllan;
  /** It is slower than the rows, so an empty cell is no gap. */
  private readonly sparse: boolean;
  private readonly meaning: Pick<ChannelNoise, 'name' | 'quantity' | 'axis' | 'unit'>;
  private lastS = NaN;
  private spanS = 0;
  private steps = 0;

  constructor(channel: Channel, timeline: Timeline, history: History) {
    const { name, quantity, axis } = channel;
    this.meaning = { name, quantity, axis, unit: toSi(channel).unit };
    this.allan = new GrowingAllan(history);
    this.sparse = channelSeries(channel, timeline).values.length < channel.values.length;
  }

  add(channel: Channel, { timeS, breaks }: Timeline): void {
    const values = converted(channel.values, toSi(channel));
    const gaps = new Set(breaks);
    let reached = 0;
    const endStretch = (): void => {
      this.allan.endStretch();
      this.lastS = NaN;
    };
    for (const { start, end } of makeSeries(this.sparse ? timeS : values, 1, breaks).stretches) {
      if (start > reached || gaps.has(start)) endStretch();
      const sampled = (column: Float64Array): Float64Array =>
        column.subarray(start, end).filter((_, i) => !Number.isNaN(values[start + i]));
      this.allan.add(sampled(values));
      for (const time of sampled(timeS)) {
        if (time >= this.lastS)
          [this.spanS, this.steps] = [this.spanS + time - this.lastS, this.steps + 1];
        this.lastS = time;
      }
      reached = end;
    }
    if (reached < values.length) endStretch();
  }

  /** Nothing while it is too short, or never changes. */
  measure(): ChannelNoise[] {
    const rateHz = Number((this.steps / this.spanS).toPrecision(10));
    const source = this.allan.source(1 / rateHz);
    const usable =
      source.lengths.some((length) => length >= LEAST_SAMPLES) && source.variance([])[0] > 0;
    return usable ? [{ ...this.meaning, rateHz, ...measureSource(source) }] : [];
  }
}

/** The noise of a record that is still growing, in a fixed amount of memory. */
export class LiveNoise {
  private readonly channels = new Map<string, GrowingChannel>();
  private rows = 0;
  private durationS = 0;

  constructor(
    private readonly columns: string[] | undefined,
    private readonly newHistory: () => History,
  ) {}

  add(dataset: Dataset): void {
    const [timeline, chosen] = [requireTime(dataset), noiseChannels(dataset, this.columns)];
    for (const channel of chosen) {
      const growing =
        this.channels.get(channel.name) ?? new GrowingChannel(channel, timeline, this.newHistory());
      this.channels.set(channel.name, growing);
      growing.add(channel, timeline);
    }
    this.rows += dataset.rows;
    this.durationS = timeline.timeS[dataset.rows - 1];
  }

  result(): LiveNoiseResult {
    const channels = [...this.channels.values()].flatMap((channel) => channel.measure());
    const problems = fitFindings(channels);
    return { rows: this.rows, durationS: this.durationS, channels, problems };
  }
}
