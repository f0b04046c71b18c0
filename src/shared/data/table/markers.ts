import * as z from 'zod';
import { rowAt, type Timeline } from '../time/timeline';

const label = z.string().trim().min(1).max(200);
export const MOST_MARKERS = 10_000;

/** Set while recording, on the clock of arrivals; or afterwards, in seconds from the first row. */
export const markerSchema = z.union([
  z.object({ label, arrivalS: z.number() }),
  z.object({ label, timeS: z.number().nonnegative() }),
]);
export type Marker = z.infer<typeof markerSchema>;

export interface PlacedMarker {
  label: string;
  timeS: number;
}

/** In the order given. One that was set live stands at the first row that arrived after it. */
export function placeMarkers(
  markers: readonly Marker[],
  { timeS }: Timeline,
  arrivalS: Float64Array | null,
): PlacedMarker[] {
  const timeAt = (atS: number): number =>
    arrivalS ? timeS[Math.min(timeS.length - 1, rowAt(arrivalS, atS))] : atS;
  return markers.map((marker) => ({
    label: marker.label,
    timeS: 'timeS' in marker ? marker.timeS : timeAt(marker.arrivalS),
  }));
}
