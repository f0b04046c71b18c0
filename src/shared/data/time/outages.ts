/** The times for which a device was unplugged in mid-recording. */

/** The first row after a device came back, and the seconds since the row before. */
export interface Outage {
  row: number;
  lengthS: number;
}

export function findOutages(arrivalS: Float64Array | null, reconnectsS: number[] = []): Outage[] {
  if (!arrivalS) return [];
  const rows = new Set<number>();
  let row = 0;
  for (const atS of reconnectsS) {
    while (row < arrivalS.length && arrivalS[row] < atS) row++;
    if (row > 0 && row < arrivalS.length) rows.add(row);
  }
  return [...rows].map((row) => ({ row, lengthS: arrivalS[row] - arrivalS[row - 1] }));
}

/** Buffers and a reboot put the two clocks apart by up to this many seconds, or this share. */
const [SLACK_S, SLACK_SHARE] = [2, 0.1];

/** A device that kept its power measures an outage best. One that lost it has started counting again. */
export function outageLengthS({ lengthS }: Outage, byDeviceS: number): number {
  const slackS = Math.max(SLACK_S, SLACK_SHARE * lengthS);
  return byDeviceS > 0 && Math.abs(byDeviceS - lengthS) <= slackS ? byDeviceS : lengthS;
}
