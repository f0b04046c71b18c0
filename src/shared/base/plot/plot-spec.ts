import * as z from 'zod';

const valuesSchema = z.array(z.number().nullable()).readonly();
export type Values = z.infer<typeof valuesSchema>;

const rangeSchema = z.tuple([z.number(), z.number()]);
export type Range = [from: number, to: number];

const axisSchema = z.object({
  label: z.string(),
  unit: z.string().nullable(),
  log: z.boolean().optional(),
  /** In place of the range of the values. */
  range: rangeSchema.optional(),
});
export type PlotAxis = z.infer<typeof axisSchema>;

/** A place in the palette, or one of the two text colours. */
const colourSchema = z.union([z.int().min(0), z.enum(['ink', 'muted'])]);
export type Colour = z.infer<typeof colourSchema>;

const seriesSchema = z.object({
  label: z.string(),
  values: valuesSchema,
  colour: colourSchema,
  style: z.enum(['line', 'thin', 'dashed', 'dotted', 'points', 'bars']).optional(),
  band: z.object({ label: z.string(), lower: valuesSchema, upper: valuesSchema }).optional(),
  /** A guide may run off the plot: it does not widen the y axis. */
  guide: z.boolean().optional(),
  /** Its line runs on across missing values, as for a sensor that is slower than the rows. */
  joined: z.boolean().optional(),
  /** Starts switched off. */
  off: z.boolean().optional(),
});
export type PlotSeries = z.infer<typeof seriesSchema>;

/** All that a plot shows, which is also what its PNG and CSV hold. */
export const plotSchema = z.object({
  title: z.string(),
  x: axisSchema.extend({ values: z.array(z.number()).readonly() }),
  y: axisSchema,
  series: z.array(seriesSchema),
  shades: z.array(z.object({ range: rangeSchema, label: z.string() })).optional(),
  markers: z.array(z.object({ label: z.string(), timeS: z.number() })).optional(),
});
export type PlotSpec = z.infer<typeof plotSchema>;
