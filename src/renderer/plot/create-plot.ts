/** Turns a plot's description into uPlot's options and data. */
import uPlot from 'uplot';
import { DASHES, paddedRange } from '#shared/base/plot/axis-marks';
import type { PlotSeries, PlotSpec, Range } from '#shared/base/plot/plot-spec';
import { drawMarkers, drawShades } from './annotations';
import { plotAxis } from './axes';
import { colourVariable, themeValue } from './plot-style';

export interface PlotHost {
  /** The newest description, whose values change more often than its layout. */
  spec(): PlotSpec;
  /** Plots with the same key share one cursor. */
  cursorKey?: string;
  onCursor(index: number | null): void;
  onSelect(range: Range | null): void;
  onDraw(plot: uPlot): void;
}

/** What cannot change without building the plot again. */
export function layoutOf({ x, y, series }: PlotSpec): string {
  const lines = series.map(({ label, colour, style, band, joined }) => [
    label,
    colour,
    style,
    !band,
    joined,
  ]);
  return JSON.stringify([x.label, x.unit, x.log, y.label, y.unit, y.log, lines]);
}

/** A series is followed by the two edges of its band, if it has one. */
export function plotData({ x, y, series }: PlotSpec, off: readonly string[]): uPlot.AlignedData {
  const columns = series.flatMap(({ label, values, band }) =>
    [values, ...(band ? [band.upper, band.lower] : [])].map((column) => {
      if (off.includes(label)) return column.map(() => null);
      return y.log ? column.map((value) => (value !== null && value > 0 ? value : null)) : column;
    }),
  );
  return [x.values, ...columns] as uPlot.AlignedData;
}

const FEW_POINTS = 30;

function lineOf({ values, colour, style = 'line', guide, joined }: PlotSeries): uPlot.Series {
  const stroke = themeValue(colourVariable(colour));
  const line = { stroke, auto: !guide, spanGaps: joined, points: { show: false } };
  if (style === 'points') {
    const few = values.filter((value) => value !== null).length <= FEW_POINTS;
    return {
      ...line,
      paths: () => null,
      points: {
        show: true,
        size: (colour === 'muted' ? 2.5 : 4) + (few ? 2.5 : 0),
        width: 0,
        fill: colour === 'muted' ? `${stroke}88` : stroke,
      },
    };
  }
  if (style === 'bars') {
    return { ...line, width: 0, fill: `${stroke}99`, paths: uPlot.paths.bars?.({ size: [0.9] }) };
  }
  const dash = DASHES[style]?.map((length) => length * devicePixelRatio);
  return { ...line, dash, width: style === 'thin' ? 1 : 1.5 };
}

export function createPlot(element: HTMLElement, host: PlotHost): uPlot {
  const spec = host.spec();
  const series: uPlot.Series[] = [{}];
  const bands: uPlot.Band[] = [];
  // Bands that lie on one another would otherwise turn to mud.
  const bandAlpha = spec.series.filter(({ band }) => band).length > 2 ? '16' : '2e';
  for (const each of spec.series) {
    series.push(lineOf(each));
    if (!each.band) continue;
    const fill = themeValue(colourVariable(each.colour)) + bandAlpha;
    bands.push({ series: [series.length, series.length + 1], fill });
    const edge = {
      stroke: 'transparent',
      auto: !each.guide,
      spanGaps: each.joined,
      points: { show: false },
    };
    series.push({ ...edge }, { ...edge });
  }
  const select = (plot: uPlot): void => {
    const { left, width } = plot.select;
    if (width === 0) return;
    plot.setSelect({ left: 0, top: 0, width: 0, height: 0 }, false);
    host.onSelect([plot.posToVal(left, 'x'), plot.posToVal(left + width, 'x')]);
  };
  const options: uPlot.Options = {
    width: element.clientWidth,
    height: element.clientHeight,
    padding: [6, 16, 0, 0],
    legend: { show: false },
    series,
    bands,
    axes: [plotAxis(spec.x, 'x'), plotAxis(spec.y, 'y')],
    scales: {
      x: { time: false, distr: spec.x.log ? 3 : 1, range: (_, min, max) => [min, max] },
      y: {
        distr: spec.y.log ? 3 : 1,
        range: (_, min, max) => paddedRange(...(host.spec().y.range ?? [min, max]), spec.y.log),
      },
    },
    cursor: {
      y: false,
      points: { show: false },
      drag: { setScale: false, dist: 6 },
      bind: { dblclick: () => () => (host.onSelect(null), null) },
      ...(host.cursorKey && {
        sync: { key: host.cursorKey, filters: { pub: (type) => type === 'mousemove' } },
      }),
    },
    hooks: {
      setCursor: [({ cursor }) => host.onCursor(cursor.idx ?? null)],
      setSelect: [select],
      drawClear: [(plot) => drawShades(plot, host.spec())],
      draw: [(plot) => drawMarkers(plot, host.spec()), host.onDraw],
    },
  };
  return new uPlot(options, plotData(spec, []), element);
}
