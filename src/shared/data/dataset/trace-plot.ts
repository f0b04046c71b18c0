/** Plots of long columns against time, and how they are cut down to what a screen shows. */
import { moments } from '#shared/base/numerics/statistics';
import type { PlotAxis, PlotSeries, PlotSpec, Range, Values } from '#shared/base/plot/plot-spec';
import type { Span } from '../meaning/settings';
import type { Timeline } from '../time/timeline';
import { envelope, type Envelope } from './envelope';

export interface Trace extends Omit<PlotSeries, 'values' | 'band'> {
  values: Float64Array;
  band?: { label: string; lower: Float64Array; upper: Float64Array };
}

export interface TracePlot {
  title: string;
  y: PlotAxis;
  traces: Trace[];
  /** Estimates start far off, so the y range leaves out their first moments. */
  settling?: boolean;
}

/** The share of a run that counts as its first moments. */
const SETTLING = 0.03;

/** A band's edge takes each bucket's outer value, where a line takes both in turn. */
function edge(values: Values, outer: 0 | 1, { reduced }: Envelope): Values {
  return reduced ? values.map((_, i) => values[i - (i % 2) + outer]) : values;
}

function settledRange(series: PlotSeries[], from: number): Range | undefined {
  const shown = series.flatMap(({ values, band, colour }) =>
    [values, band?.lower ?? [], band?.upper ?? []].flatMap((each) =>
      each.slice(typeof colour === 'number' ? from : 0),
    ),
  );
  const { min, max } = moments(shown.map((value) => value ?? NaN));
  return max > min ? [min, max] : undefined;
}

export function reducePlot(
  { title, y, traces, settling }: TracePlot,
  timeline: Timeline,
  span: Span,
  buckets: number,
): PlotSpec {
  const { timeS } = timeline;
  const reduce = (...columns: Float64Array[]): Envelope =>
    envelope(
      { timeline, rows: timeS.length, channels: columns.map((values) => ({ values, scale: 1 })) },
      span,
      buckets,
    );
  const series = traces.map(({ values, band, ...rest }): PlotSeries => {
    const reduced = reduce(values, ...(band ? [band.lower, band.upper] : []));
    const [line, lower, upper] = reduced.values;
    // Only the extremes of a dense cloud of points are left, so the space between them is filled.
    if (
      rest.style === 'points' &&
      reduced.reduced &&
      line.filter((value) => value === null).length < line.length / 10
    ) {
      return {
        ...rest,
        values: line,
        joined: true,
        band: { label: 'its range', lower: edge(line, 0, reduced), upper: edge(line, 1, reduced) },
      };
    }
    return {
      ...rest,
      values: line,
      band: band && {
        label: band.label,
        lower: edge(lower, 0, reduced),
        upper: edge(upper, 1, reduced),
      },
    };
  });
  const { x } = reduce();
  const [start, end] = [timeS[0], timeS[timeS.length - 1]];
  const settled = x.findIndex((time) => time > start + SETTLING * (end - start));
  // Whoever zooms in on the start wants to see it.
  const range =
    settling && settled >= 0 && settled < x.length / 10 ? settledRange(series, settled) : undefined;
  return { title, x: { label: 'Time', unit: 's', values: x }, y: { ...y, range }, series };
}
