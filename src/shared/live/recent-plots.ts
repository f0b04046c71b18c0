import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { reducePlot, type TracePlot } from '#shared/data/dataset/trace-plot';
import { rowAt, type Timeline } from '#shared/data/time/timeline';

const SHOWN_S = 30;
const MOST_ROWS = 30_000;
const BUCKETS = 400;

/** The newest part of some plots that arrive in pieces. */
export class RecentPlots {
  rows = 0;
  private timeline: Timeline | null = null;
  private plots: TracePlot[] = [];

  get durationS(): number {
    return this.timeline?.timeS.at(-1) ?? 0;
  }

  add(timeline: Timeline, plots: TracePlot[]): void {
    const { timeS: oldS = new Float64Array(), breaks = [] } = this.timeline ?? {};
    const newS = timeline.timeS;
    const fromS = newS[newS.length - 1] - SHOWN_S;
    const cut = Math.max(
      rowAt(oldS, fromS) + rowAt(newS, fromS),
      oldS.length + newS.length - MOST_ROWS,
    );
    const joined = (before: Float64Array | undefined, after: Float64Array): Float64Array => {
      const both = new Float64Array(oldS.length + after.length).fill(NaN);
      both.set(before ?? []);
      both.set(after, oldS.length);
      return both.slice(cut);
    };
    this.plots = plots.map(({ traces, ...plot }, p) => ({
      ...plot,
      settling: plot.settling && cut === 0,
      traces: traces.map(({ values, band, ...trace }, t) => {
        const old = this.plots[p]?.traces[t];
        return {
          ...trace,
          values: joined(old?.values, values),
          band: band && {
            label: band.label,
            lower: joined(old?.band?.lower, band.lower),
            upper: joined(old?.band?.upper, band.upper),
          },
        };
      }),
    }));
    const allBreaks = [...breaks, ...timeline.breaks.map((row) => row + oldS.length)];
    this.timeline = {
      ...timeline,
      timeS: joined(oldS, newS),
      breaks: allBreaks.map((row) => row - cut).filter((row) => row > 0),
    };
    this.rows += newS.length;
  }

  reduced(): PlotSpec[] {
    const { timeline } = this;
    return timeline ? this.plots.map((plot) => reducePlot(plot, timeline, {}, BUCKETS)) : [];
  }
}
