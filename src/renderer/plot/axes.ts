import type uPlot from 'uplot';
import { axisTitle, linearLabels, logLabels, logSplits } from '#shared/base/plot/axis-marks';
import type { PlotAxis } from '#shared/base/plot/plot-spec';
import { canvasFont, themeValue } from './plot-style';

const DIGIT_PIXELS = 6.6;

export function plotAxis(axis: PlotAxis, side: 'x' | 'y'): uPlot.Axis {
  const widest = (labels: string[] | null): number =>
    Math.max(7, ...(labels ?? []).map((label) => label.length));
  return {
    label: axisTitle(axis),
    labelSize: 18,
    labelFont: canvasFont(12),
    font: canvasFont(11),
    stroke: themeValue('--muted'),
    grid: { stroke: themeValue('--grid'), width: 1 },
    ticks: { show: false },
    gap: 5,
    space: side === 'x' ? 70 : 26,
    size: side === 'x' ? 20 : (_, labels) => 8 + DIGIT_PIXELS * widest(labels),
    values: (_, splits) => (axis.log ? logLabels(splits) : linearLabels(splits)),
    ...(axis.log && {
      splits: (_plot, _axis, min, max) => logSplits(min, max),
      filter: (_, splits) => splits,
    }),
  };
}
