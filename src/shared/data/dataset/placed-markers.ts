import type { Marker } from '../table/markers';
import { rowAt, type Timeline } from '../time/timeline';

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
