/** What is drawn on a plot besides its series. */
import type uPlot from 'uplot';
import type { PlotSpec } from '#shared/base/plot/plot-spec';
import { canvasFont, themeValue } from './plot-style';

export function drawShades(plot: uPlot, { shades = [] }: PlotSpec): void {
  const { ctx, bbox } = plot;
  ctx.save();
  ctx.font = canvasFont(11 * devicePixelRatio);
  ctx.textAlign = 'left';
  ctx.textBaseline = 'top';
  for (const { range, label } of shades) {
    const [left, right] = range.map((value) =>
      Math.min(bbox.left + bbox.width, Math.max(bbox.left, plot.valToPos(value, 'x', true))),
    );
    if (right === bbox.left || left === bbox.left + bbox.width) continue;
    ctx.fillStyle = `${themeValue('--muted')}2a`;
    ctx.fillRect(left, bbox.top, Math.max(devicePixelRatio, right - left), bbox.height);
    ctx.fillStyle = themeValue('--muted');
    const margin = 4 * devicePixelRatio;
    if (ctx.measureText(label).width < right - left - margin) {
      ctx.fillText(label, left + margin, bbox.top + margin);
    }
  }
  ctx.restore();
}

export function drawMarkers(plot: uPlot, { markers = [] }: PlotSpec): void {
  const { ctx, bbox } = plot;
  const margin = 3 * devicePixelRatio;
  ctx.save();
  [ctx.font, ctx.textAlign, ctx.textBaseline] = [canvasFont(11 * devicePixelRatio), 'left', 'top'];
  let freeFrom = bbox.left;
  for (const { timeS, label } of markers.toSorted((a, b) => a.timeS - b.timeS)) {
    const at = plot.valToPos(timeS, 'x', true);
    if (at < bbox.left || at > bbox.left + bbox.width) continue;
    const width = ctx.measureText(label).width + 2 * margin;
    const left = Math.min(at, bbox.left + bbox.width - width);
    const fits = left >= freeFrom;
    ctx.fillStyle = themeValue('--ink');
    ctx.fillRect(at, bbox.top, devicePixelRatio, bbox.height);
    if (!fits) continue;
    ctx.fillRect(left, bbox.top, width, 15 * devicePixelRatio);
    ctx.fillStyle = themeValue('--panel');
    ctx.fillText(label, left + margin, bbox.top + 2 * devicePixelRatio);
    freeFrom = left + width;
  }
  ctx.restore();
}
