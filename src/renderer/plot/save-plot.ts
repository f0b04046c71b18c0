import { DASHES } from '#shared/base/plot/axis-marks';
import type { PlotSpec, Values } from '#shared/base/plot/plot-spec';
import { csvChunks, type CsvColumn } from '#shared/data/dataset/csv';
import { saveBlob } from '../api/download';
import { canvasFont, colourVariable, themeValue } from './plot-style';

const LINE_PIXELS = 20;
const MARGIN_PIXELS = 12;
const SWATCH_PIXELS = 18;

export function saveCsv({ title, x, y, series }: PlotSpec): void {
  const column = (name: string, values: Values, unit = y.unit): CsvColumn => ({
    name,
    unit,
    at: (row) => values[row],
  });
  const columns = series.flatMap(({ label, values, band }) => [
    column(label, values),
    ...(band
      ? (['lower', 'upper'] as const).map((end) =>
          column(`${label} ${band.label} ${end}`, band[end]),
        )
      : []),
  ]);
  const rows = x.values.length;
  saveBlob([...csvChunks([column(x.label, x.values, x.unit), ...columns], rows)], title, 'csv');
}

/** The plot as it is drawn, with its title above and its legend below. */
export function savePng(plot: HTMLCanvasElement, { title, series }: PlotSpec): void {
  const canvas = document.createElement('canvas');
  const context = canvas.getContext('2d');
  if (!context) return;
  const [width, height] = [plot.width, plot.height].map((size) => size / devicePixelRatio);
  const top = LINE_PIXELS + MARGIN_PIXELS;

  context.font = canvasFont(12);
  let [left, line] = [MARGIN_PIXELS, top + height + LINE_PIXELS / 2];
  const legend = series.map((each) => {
    const text = each.band ? `${each.label} with ${each.band.label}` : each.label;
    const length = SWATCH_PIXELS + context.measureText(text).width + 2 * MARGIN_PIXELS;
    if (left + length > width) [left, line] = [MARGIN_PIXELS, line + LINE_PIXELS];
    left += length;
    return { ...each, text, x: left - length, y: line };
  });

  canvas.width = plot.width;
  canvas.height = (line + LINE_PIXELS) * devicePixelRatio;
  context.scale(devicePixelRatio, devicePixelRatio);
  context.fillStyle = themeValue('--panel');
  context.fillRect(0, 0, width, line + LINE_PIXELS);
  context.drawImage(plot, 0, top, width, height);
  context.textBaseline = 'middle';
  context.fillStyle = themeValue('--ink');
  context.font = canvasFont(13, 600);
  context.fillText(title, MARGIN_PIXELS, top / 2);
  context.font = canvasFont(12);
  context.lineWidth = 2.5;
  for (const { text, x, y, colour, style = 'line' } of legend) {
    context.strokeStyle = themeValue(colourVariable(colour));
    context.setLineDash(DASHES[style] ?? []);
    context.stroke(new Path2D(`M${x} ${y}h${SWATCH_PIXELS}`));
    context.fillText(text, x + SWATCH_PIXELS + 5, y);
  }
  canvas.toBlob((blob) => blob && saveBlob([blob], title, 'png'));
}
