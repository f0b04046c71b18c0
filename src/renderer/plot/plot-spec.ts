import { formatUnit } from '#shared/units/format';

export type Values = readonly (number | null)[];
export type Range = [from: number, to: number];

export interface PlotAxis {
  label: string;
  unit: string | null;
  log?: boolean;
}

/** A place in the palette, or one of the two text colours. */
export type Colour = number | 'ink' | 'muted';

export interface PlotSeries {
  label: string;
  values: Values;
  colour: Colour;
  style?: 'line' | 'thin' | 'dashed' | 'dotted' | 'points' | 'bars';
  band?: { label: string; lower: Values; upper: Values };
  /** A guide may run off the plot: it does not widen the y axis. */
  guide?: boolean;
  /** Starts switched off. */
  off?: boolean;
}

/** All that a plot shows, which is also what its PNG and CSV hold. */
export interface PlotSpec {
  title: string;
  x: PlotAxis & { values: readonly number[] };
  y: PlotAxis;
  series: PlotSeries[];
  shades?: { range: Range; label: string }[];
}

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
