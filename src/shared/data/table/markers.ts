import * as z from 'zod';

const label = z.string().trim().min(1).max(200);
export const MOST_MARKERS = 10_000;

/** Set while recording, on the clock of arrivals; or afterwards, in seconds from the first row. */
export const markerSchema = z.union([
  z.object({ label, arrivalS: z.number() }),
  z.object({ label, timeS: z.number().nonnegative() }),
]);
export type Marker = z.infer<typeof markerSchema>;
