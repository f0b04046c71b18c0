import type { ReadSettings } from '../meaning/settings';
import type { RawTable } from '../table/raw-table';
import { rateDoubt } from './clock-problems';
import { findOutages } from './outages';
import type { TimeColumn } from './time-column';
import {
  timelineOfRate,
  timelineOfStamps,
  type Losses,
  type RowFacts,
  type Timeline,
} from './timeline';

/** Above this jitter the steps are too uneven to be taken as equal. */
export const UNEVEN_JITTER = 0.25;
/** Other sensors have rows of their own if the fullest channel is missing from this many runs of rows, and this share. */
const BETWEEN = { runs: 8, share: 0.02 };
/** A time column with more empty cells than this share belongs to a format that has ended. */
const MOST_UNSTAMPED = 0.1;

/** The values of the fullest channel, if other sensors have rows between its own. */
export function fastestOf(
  { values, rows, source }: RawTable,
  time: TimeColumn | null,
): Float64Array | null {
  let best: { column: Float64Array; missing: number; runs: number } | null = null;
  let slower = false;
  for (const [i, column] of values.entries()) {
    if (time?.columns.includes(i) || source.columns[i].kind === 'text') continue;
    if (!column.includes(NaN)) return null;
    let [missing, runs] = [0, 0];
    for (let row = 0; row < rows; row++) {
      if (!Number.isNaN(column[row])) continue;
      missing++;
      if (!Number.isNaN(column[row - 1])) runs++;
    }
    slower ||= runs >= BETWEEN.runs && missing > rows / 4;
    if (missing < (best?.missing ?? rows)) best = { column, missing, runs };
  }
  const interleaved = best && best.runs >= BETWEEN.runs && best.missing >= BETWEEN.share * rows;
  return best && (interleaved || slower || source.joined) ? best.column : null;
}

/** The user's rate, else the device's clock, else a stated rate, else the times of arrival. */
export function findTimeline(
  table: RawTable,
  time: TimeColumn | null,
  counted: Losses | null,
  { rateHz, clock: kind }: ReadSettings,
): Timeline | null {
  const { rows, source, arrivalS, damage } = table;
  if (rows === 0) return null;
  const outages = findOutages(arrivalS, source.reconnectsS);
  const fastest = (): Float64Array | null => fastestOf(table, time);
  const facts: RowFacts = {
    counted: counted ?? [],
    suspected: counted ? [] : damage,
    outages,
    arrivalS,
    fastest,
    kind,
  };
  const lossesAtRate = (rate: number): Losses => [
    ...(counted ?? damage).filter(([row]) => !outages.some((outage) => outage.row === row)),
    ...outages.map(({ row, lengthS }) => [row, samplesMissed(lengthS, rate)] as const),
  ];
  const ended =
    time && arrivalS && time.stamps.values.filter(Number.isNaN).length > MOST_UNSTAMPED * rows;
  const clocked = time && !ended ? timelineOfStamps(time.stamps, facts) : null;
  const stated = rateHz ?? source.statedRateHz;
  const whose = rateHz ? 'the rate given' : 'the rate in the preamble';
  const doubt = (used: 'stated' | 'stamps'): Timeline['problems'] =>
    clocked && stated && !time?.doubt
      ? rateDoubt(stated, whose, clocked.rateHz, clocked.basis, used)
      : [];

  if (stated && (rateHz || time?.contradicted || !clocked)) {
    const trusted =
      clocked && clocked.clock?.kind !== 'uneven' && (clocked.jitter ?? 0) < UNEVEN_JITTER;
    const losses = trusted ? lossesAt(clocked) : lossesAtRate(stated);
    return { ...timelineOfRate(rows, stated, losses, whose), problems: doubt('stated') };
  }
  if (clocked) return { ...clocked, problems: [...clocked.problems, ...doubt('stamps')] };
  if (!arrivalS) return null;
  const basis = 'the times of arrival';
  return timelineOfStamps(
    { basis, values: arrivalS, secondsPerUnit: 1, moduli: [], arrivals: true },
    facts,
  );
}

function samplesMissed(stepS: number, rateHz: number): number {
  return Math.max(0, Math.round(stepS * rateHz) - 1);
}

function lossesAt({ breaks, timeS, rateHz }: Timeline): Losses {
  return breaks.map((row) => [row, samplesMissed(timeS[row] - timeS[row - 1], rateHz)]);
}
