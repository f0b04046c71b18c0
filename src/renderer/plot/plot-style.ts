import type { Colour, PlotAxis, PlotSeries } from '#shared/plot/plot-spec';
import { formatUnit } from '#shared/units/format';

export const DASHES: Partial<Record<NonNullable<PlotSeries['style']>, number[]>> = {
  dashed: [7, 4],
  dotted: [2, 3],
};

const PALETTE_SIZE = 6;

export function colourVariable(colour: Colour): string {
  return typeof colour === 'number' ? `--series-${colour % PALETTE_SIZE}` : `--${colour}`;
}

/** A canvas cannot use CSS variables, so it needs their present values. */
export function themeValue(variable: string): string {
  return getComputedStyle(document.documentElement).getPropertyValue(variable).trim();
}

export function canvasFont(pixels: number, weight = 400): string {
  return `${weight} ${pixels}px ${getComputedStyle(document.body).fontFamily}`;
}

export function axisTitle({ label, unit }: PlotAxis): string {
  return unit ? `${label} (${formatUnit(unit)})` : label;
}
