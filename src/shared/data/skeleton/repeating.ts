/** Chooses the skeletons of a sample that are a stream's own. */
import { maxBy } from '#shared/base/numerics/statistics';
import { isRegular } from './recurrence';
import { isSpliced, linesOf, type Sighting } from './sighting';
import { nameSlots } from './slot-names';

/** Lines that stop before the data start are a board's report on starting, unless there are this many. */
export const LEAST_EARLIER_LINES = 100;
/** A longer report is told of. */
export const LONG_REPORT = 30;

/** `1.5-` may be negative, so it is rejected rather than read as 1.5. */
const TRAILING_MINUS = /\0-(?:[,;]|$)/;

export const endOf = (seen: Sighting[]): number => seen[seen.length - 1].line;

/** Binary frames, and text at a wrong baud rate, repeat too. STX and ETX may frame a line, and a garbled ° may be in it. */
function isBinary({ skeleton }: Sighting): boolean {
  const count = (pattern: RegExp): number => skeleton.match(pattern)?.length ?? 0;
  const controls = [...skeleton].filter((char) => char < ' ' && !'\0\x02\x03'.includes(char));
  return controls.length > 0 || count(/\uFFFD/g) > count(/\p{L}/gu);
}

/** Those that repeat, less lines that lost a piece. `earlier` ones end before the others begin. */
export function repeating(bySkeleton: Map<string, Sighting[]>): {
  current: Sighting[][];
  earlier: Sighting[][];
} {
  const repeated = [...bySkeleton.values()].filter(
    (seen) =>
      seen.length > 1 &&
      seen[0].tokens.length > 0 &&
      !isBinary(seen[0]) &&
      !TRAILING_MINUS.test(seen[0].skeleton),
  );
  const all = repeated.filter((seen) => {
    const commoner = repeated.filter(
      (other) => other.length > 5 * seen.length && other[0].line < endOf(seen),
    );
    const steady = seen.length > 3 && isRegular(linesOf(seen));
    return (
      steady ||
      !isSpliced(
        seen[0].skeleton,
        commoner.map(([{ skeleton }]) => skeleton),
      )
    );
  });
  const latest = Math.max(...all.map(endOf));
  const main =
    maxBy(
      all.filter((seen) => endOf(seen) > 0.8 * latest),
      ({ length }) => length,
    ) ?? [];
  const names = (seen: Sighting[]): string =>
    JSON.stringify(nameSlots(seen[0].texts).map(({ name }) => name));
  const earlier = all.filter(
    (seen) =>
      endOf(seen) < main[0].line &&
      main.length >= Math.min(LONG_REPORT, 2 * seen.length) &&
      names(seen) !== names(main),
  );
  return { current: all.filter((seen) => !earlier.includes(seen)), earlier };
}
