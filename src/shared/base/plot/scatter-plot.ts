import type { PlotAxis, PlotSeries, PlotSpec, Range } from './plot-spec';

export type Point = readonly [x: number, y: number | null];
export type Scatter = Omit<PlotSeries, 'values' | 'band'> & { points: readonly Point[] };

const MOST_POINTS = 2000;

/** A plot of series that each have x values of their own. Long ones are thinned evenly. */
export function scatterPlot(
  title: string,
  x: PlotAxis,
  y: PlotAxis,
  scatters: readonly Scatter[],
): PlotSpec {
  const all = scatters
    .flatMap(({ points }, series) => {
      const stride = Math.ceil(points.length / MOST_POINTS);
      return points.flatMap(([at, value], i) =>
        i % stride === 0 && Number.isFinite(at) ? [{ at, value, series }] : [],
      );
    })
    .sort((a, b) => a.at - b.at);
  const series = scatters.map(({ label, colour, style = 'points', guide }, index): PlotSeries => ({
    label,
    colour,
    style,
    guide,
    joined: true,
    values: all.map((point) =>
      point.series === index && Number.isFinite(point.value) ? point.value : null,
    ),
  }));
  // A margin, so that no point is cut in half by the edge.
  const [from, to] = [all[0]?.at ?? 0, all.at(-1)?.at ?? 1];
  const range: Range | undefined = x.log
    ? undefined
    : [from - (to - from) / 50, to + (to - from) / 50];
  return { title, x: { range, ...x, values: all.map(({ at }) => at) }, y, series };
}

/** A function at even steps from one x to another. */
export function curvePoints(
  from: number,
  to: number,
  at: (x: number) => number,
  count = 120,
): Point[] {
  return Array.from({ length: count }, (_, i) => from + ((to - from) * i) / (count - 1)).map(
    (x) => [x, at(x)],
  );
}
