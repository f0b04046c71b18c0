/** Finds the number that stamps each kind of line with its time. */
import { maxBy, median } from '#shared/base/numerics/statistics';
import { dateReader, readClock } from '../text/date-time';
import { tokenKind, tokenValue } from '../text/split-numbers';
import { TIME_NAME } from '../time/time-column';
import type { Sighting } from './sighting';
import { nameSlots } from './slot-names';

/** Unnamed fractions that rise may be a ramp, so it takes more of them than of whole numbers. */
const LEAST_STAMPS = { whole: 4, fractions: 30 };
/** Another kind's stamp lies within this many steps of the main one's. */
const NEAR_STEPS = 5;
/** ESP-IDF's log prefix, `I (1234) tag:`, counts milliseconds. */
const LOG_LEVEL = /^[EWIDV] \($/;

export function tokenReader(token: string): (token: string) => number {
  const kind = tokenKind(token);
  if (kind === 'number') return tokenValue;
  // Zephyr writes microseconds as `00:00:01.234,567`.
  if (kind === 'clock') return (text) => readClock(text.replace(/(\.\d+),/, '$1')) ?? NaN;
  const readDate = dateReader();
  return (text) => readDate(text) ?? NaN;
}

function seriesOf(seen: readonly Sighting[], slot: number): number[] {
  const read = tokenReader(seen[0].tokens[slot]);
  return seen.map(({ tokens }) => read(tokens[slot]));
}

const stepsOf = (values: number[]): number[] =>
  values.slice(1).map((value, i) => value - values[i]);

/** Slots that could hold a stamp, and whether the text says that they do. */
function candidatesOf([{ texts, tokens }]: readonly Sighting[]): [slot: number, named: boolean][] {
  const names = nameSlots(texts);
  return tokens.flatMap((token, slot): [number, boolean][] => {
    const { name, unit } = names[slot];
    const timely = /^(?:[mun]?s|sec\w*)$/.test(unit);
    const named = TIME_NAME.test(name) && (timely || !unit) && !/ [\dxyz]$/.test(name);
    if (named || tokenKind(token) !== 'number') return [[slot, true]];
    const inList = !/[\p{L})\]]/u.test(texts[1]);
    const ownLabel = /[:=]["\s]*$/.test(texts[0]) && !inList;
    const triad = inList && (/ x$/.test(name) || /[([]\s*$/.test(texts[0]));
    return slot === 0 && !ownLabel && !triad && (timely || !unit) ? [[0, false]] : [];
  });
}

export interface MainStamp {
  seen: readonly Sighting[];
  slot: number;
  /** For a stamp that has no label; null where it has one. */
  header: string | null;
}

/** The stamp of the commonest kind of line that has one. */
export function findMainStamp(kinds: readonly (readonly Sighting[])[]): MainStamp | null {
  const found = kinds.flatMap((seen) =>
    candidatesOf(seen).flatMap(([slot, named]): MainStamp[] => {
      const values = seriesOf(seen, slot);
      const steps = stepsOf(values);
      const share = (test: (step: number) => boolean): number =>
        steps.filter(test).length / steps.length;
      if (share((step) => step >= 0) < 0.9 || share((step) => step > 0) === 0) return [];
      const { texts, tokens } = seen[0];
      if (named)
        return [{ seen, slot, header: tokenKind(tokens[slot]) === 'number' ? null : 'time' }];
      if (LOG_LEVEL.test(texts[0])) return [{ seen, slot, header: 'time (ms)' }];
      const least = LEAST_STAMPS[values.every(Number.isInteger) ? 'whole' : 'fractions'];
      const usual = median(steps);
      const steady = share((step) => Math.abs(step / usual - 1) < 0.51) >= 0.8;
      const prefix = /^\s*[\])]/.test(texts[1]) && share((step) => step > 0) > 0.5;
      if (seen.length < least || tokens.length < 2 || !(steady || prefix)) return [];
      const { unit } = nameSlots(texts)[0];
      const header = unit
        ? `time (${unit})`
        : usual === 1
          ? 'sample'
          : kinds.length > 1
            ? 'time'
            : '';
      return [{ seen, slot, header }];
    }),
  );
  return maxBy(found, ({ seen }) => seen.length + seen[0].tokens.length / 1000) ?? null;
}

/** The slot of another kind of line that keeps pace with the main stamp; −1 if none does. */
export function findStampSlot(seen: readonly Sighting[], main: MainStamp): number {
  const stamps = seriesOf(main.seen, main.slot);
  const reach = NEAR_STEPS * median(stepsOf(stamps).filter((step) => step > 0));
  const nearest = seen.map(
    ({ line }) =>
      stamps[
        Math.max(
          0,
          main.seen.findLastIndex((each) => each.line <= line),
        )
      ],
  );
  const keepsPace = (slot: number): boolean => {
    const values = seriesOf(seen, slot);
    const near = values.filter((value, i) => Math.abs(value - nearest[i]) <= reach);
    const moves =
      values.length === 1 || values[0] !== values.at(-1) || nearest[0] === nearest.at(-1);
    return moves && near.length >= 0.8 * values.length;
  };
  return [...candidatesOf(seen).map(([slot]) => slot), 0].find(keepsPace) ?? -1;
}
