export type Values = readonly (number | null)[];
export type Range = [from: number, to: number];

export interface PlotAxis {
  label: string;
  unit: string | null;
  log?: boolean;
  /** In place of the range of the values. */
  range?: Range;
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
  /** Its line runs on across missing values, as for a sensor that is slower than the rows. */
  joined?: boolean;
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
  markers?: { label: string; timeS: number }[];
}
