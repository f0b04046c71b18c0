import type { ReadSettings } from '../meaning/settings';
import type { RawTable } from '../table/raw-table';
import { findOutages } from './outages';
import type { TimeColumn } from './time-column';
import { timelineOfRate, timelineOfStamps, type Losses, type Timeline } from './timeline';

/** Above this jitter a clock says nothing about gaps that the user's own rate should keep. */
export const UNEVEN_JITTER = 0.25;

/** The user's rate, else the device's clock, else a stated rate, else the times of arrival. */
export function findTimeline(
  { rows, source, arrivalS, damage }: RawTable,
  time: TimeColumn | null,
  counted: Losses | null,
  { rateHz }: ReadSettings,
): Timeline | null {
  if (rows === 0) return null;
  const suspected = counted ? [] : damage;
  const outages = findOutages(arrivalS, source.reconnectsS);
  const lossesAtRate = (rate: number): Losses => [
    ...(counted ?? damage).filter(([row]) => !outages.some((outage) => outage.row === row)),
    ...outages.map(({ row, lengthS }) => [row, samplesMissed(lengthS, rate)] as const),
  ];
  const clocked =
    time && timelineOfStamps(time.stamps, counted ?? [], suspected, outages, arrivalS);
  const overriding = rateHz ?? (time?.contradicted ? source.statedRateHz : null);
  if (overriding) {
    const trusted = clocked && (clocked.jitter ?? 0) < UNEVEN_JITTER;
    const losses = trusted ? lossesAt(clocked) : lossesAtRate(overriding);
    return timelineOfRate(
      rows,
      overriding,
      losses,
      rateHz ? 'the rate given' : 'the rate in the preamble',
    );
  }
  if (clocked) return clocked;
  if (source.statedRateHz) {
    return timelineOfRate(
      rows,
      source.statedRateHz,
      lossesAtRate(source.statedRateHz),
      'the rate in the preamble',
    );
  }
  if (!arrivalS) return null;
  const basis = 'the times of arrival';
  const stamps = { basis, values: arrivalS, secondsPerUnit: 1, moduli: [], arrivals: true };
  return timelineOfStamps(stamps, counted ?? [], suspected, outages);
}

function samplesMissed(stepS: number, rateHz: number): number {
  return Math.max(0, Math.round(stepS * rateHz) - 1);
}

function lossesAt({ breaks, timeS, rateHz }: Timeline): Losses {
  return breaks.map((row) => [row, samplesMissed(timeS[row] - timeS[row - 1], rateHz)]);
}
