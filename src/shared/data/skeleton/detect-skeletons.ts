/** Learns the skeletons that repeat in a sample of lines, in which an empty line is ''. */
import { maxBy } from '#shared/base/numerics/statistics';
import { warning } from '#shared/base/problems/problem';
import type { RawColumn } from '../table/raw-table';
import { statedRate } from '../text/delimited-header';
import {
  isComment,
  withoutCommentMark,
  type Detection,
  type TextOptions,
} from '../text/line-format';
import { skeletonOf, splitter } from '../text/split-numbers';
import { blockDoubt } from './block-doubt';
import { findLabelDigits, withLabelDigits } from './label-digits';
import { LineKinds, type LineKind } from './line-kinds';
import { findAnchors, Places } from './places';
import { alternations, isRegular } from './recurrence';
import { groupBy, isSpliced, linesOf, valuesOf, type Sighting } from './sighting';
import { placeKey, SkeletonFormat } from './skeleton-format';
import { nameSlots } from './slot-names';
import { findSpelling } from './spelling';
import { findMainStamp } from './stamps';

export interface SkeletonDetection extends Detection {
  /** Its numbers follow `:` or `=`. */
  labelled: boolean;
  /** It has kinds of line that a table of the same numbers would mix. */
  tagged: boolean;
  /** Each kind of line comes at steady intervals. */
  steady: boolean;
  /** How many of the lines are of an earlier format, where they change for good; else 0. */
  earlierLines: number;
}

/** Lines that stop before the data start are a board's report on starting, unless there are this many. */
const LEAST_EARLIER_LINES = 100;
/** A longer report is told of. */
const LONG_REPORT = 30;

const endOf = (seen: Sighting[]): number => seen[seen.length - 1].line;

/** Binary frames, and text at a wrong baud rate, repeat too. STX and ETX may frame a line, and a garbled ° may be in it. */
function isBinary({ skeleton }: Sighting): boolean {
  const count = (pattern: RegExp): number => skeleton.match(pattern)?.length ?? 0;
  const controls = [...skeleton].filter((char) => char < ' ' && !'\0\x02\x03'.includes(char));
  return controls.length > 0 || count(/\uFFFD/g) > count(/\p{L}/gu);
}

/** Those that repeat, less lines that lost a piece. `earlier` ones end before the others begin. */
function repeating(bySkeleton: Map<string, Sighting[]>): {
  current: Sighting[][];
  earlier: Sighting[][];
} {
  const repeated = [...bySkeleton.values()].filter(
    (seen) => seen.length > 1 && seen[0].tokens.length > 0 && !isBinary(seen[0]),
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

/** The line that always stands above these, if it has only words or names an x axis. */
function headingOf(seen: Sighting[], sample: Sighting[], marks: Set<string>): string {
  const [first, second] = seen.slice(-2).map(({ line }) => {
    for (let above = line - 1; above >= 0; above--) {
      const { skeleton, texts, tokens } = sample[above];
      if (tokens.length === 0) return marks.has(skeleton) ? texts[0] : '';
      const { name, unit } = nameSlots(texts)[0];
      if (/^[xyz]$/i.test(name) && tokens.length === 1) continue;
      const group = tokens.length === 1 ? /^(.+)[ _.]x$/i.exec(name)?.[1] : '';
      return group ? `${group}${unit && ` (${unit})`}` : '';
    }
    return '';
  });
  return first === second ? first : '';
}

/** Numbers each kind that comes once in a block, from the block's first line. */
function orderCycle(kinds: LineKind[], sample: Sighting[], marks: Set<string>): void {
  const most = Math.max(...kinds.map(({ seen }) => seen.length));
  const cycle = kinds.filter(({ seen }) => seen.length >= Math.min(most - 1, 0.95 * most));
  const rule = sample.find(({ skeleton }) => marks.has(skeleton) && !/\p{L}/u.test(skeleton));
  const rules = sample.filter(({ skeleton }) => skeleton === rule?.skeleton).length;
  const from = rule && Math.abs(rules - most) <= 1 + most / 20 ? rule.line : -1;
  const firstAfter = ({ seen }: LineKind): number =>
    seen.find(({ line }) => line > from)?.line ?? 0;
  cycle.sort((a, b) => firstAfter(a) - firstAfter(b));
  // Sensors that each keep their own time come in no fixed order.
  const inTurn = cycle.every(
    ({ seen }, i) =>
      i === 0 || alternations(linesOf(seen), linesOf(cycle[0].seen)) >= 1.9 * most - 4,
  );
  if (inTurn) cycle.forEach((kind, i) => (kind.order = i));
}

/** A line above the first row names numbers that have no labels. */
function nameByHeader(columns: RawColumn[], above: string[]): void {
  if (columns.length < 2 || columns.some(({ header }) => /^[^(]/.test(header))) return;
  const header = withoutCommentMark(above.findLast(Boolean) ?? '').trim();
  const names = header.split(/[,;\t|]/.test(header) ? /\s*[,;\t|]\s*/ : /\s+/).filter(Boolean);
  if (names.length !== columns.length || /[.!:]$/.test(header)) return;
  if (names.some((name) => !/\p{L}/u.test(name))) return;
  columns.forEach((column, i) => {
    column.header = /[)\]]$/.test(names[i]) ? names[i] : `${names[i]} ${column.header}`.trim();
  });
}

export function detectSkeletons(lines: string[], options: TextOptions): SkeletonDetection | null {
  const later = lines.slice(lines.length >> 1).filter((line) => /\d/.test(line));
  // Some boards start each line with `#`.
  const commentsCount = later.filter(isComment).length > 0.6 * later.length;
  const texts = commentsCount ? lines : lines.filter((line) => !isComment(line));
  const { spelling, problems } = findSpelling(texts, options);
  const split = splitter(spelling);
  const wholes = texts.map(split);
  const labelDigits = new Map(
    [...groupBy(wholes, skeletonOf)].map(([bare, alike]) => [bare, findLabelDigits(alike)]),
  );
  const sample = wholes.map((whole, line): Sighting => {
    const folded = withLabelDigits(whole, labelDigits.get(skeletonOf(whole)) ?? []);
    return { ...folded, line, skeleton: skeletonOf(folded) };
  });
  const bySkeleton = groupBy(sample, ({ skeleton }) => skeleton);
  const { current: repeated, earlier } = repeating(bySkeleton);
  if (repeated.length === 0) return null;
  const reported = earlier.flat();
  const lastReported = Math.max(...earlier.map(endOf));
  if (reported.length >= LONG_REPORT) {
    const message = `${reported.length} lines such as "${texts[reported[0].line].slice(0, 60)}" end before the samples start, and were taken for a report on starting.`;
    problems.push(warning('startLeftOut', message));
  }
  const marks = new Set(
    [...bySkeleton].flatMap(([key, seen]) =>
      seen.length > 1 && !seen[0].tokens.length ? key : [],
    ),
  );

  const { block } = options;
  const places = new Map<string, Places>();
  const numbered = sample.filter(({ tokens }) => tokens.length > 0);
  const placed = repeated.flatMap((seen): [string, Sighting[]][] => {
    const [{ skeleton }] = seen;
    if (block)
      return [
        ...groupBy(seen, (each) => placeKey(skeleton, String(numbered.indexOf(each) % block))),
      ];
    const anchors = findAnchors(skeleton, sample, bySkeleton);
    if (!anchors) return [[skeleton, seen]];
    places.set(skeleton, new Places(anchors));
    const follower = new Places(anchors);
    const keys = sample.map((each) => {
      follower.pass(each.skeleton);
      const place = each.skeleton === skeleton ? follower.next() : null;
      return place === null ? '' : placeKey(skeleton, place);
    });
    return [...groupBy(seen, ({ line }) => keys[line])].filter(
      ([key, own]) => key && own.length > 1,
    );
  });
  placed.sort(([, a], [, b]) => a[0].line - b[0].line);

  const kinds = new LineKinds(findMainStamp(placed.map(([, seen]) => seen)));
  const known = new Map(
    placed.map(([key, seen]) => [key, kinds.add(seen, headingOf(seen, sample, marks))]),
  );
  kinds.settle();
  const all = [...known.values()];
  if (!all.some(({ columns }) => columns.length > 0)) return null;
  orderCycle(all, sample, marks);
  const [{ seen: only, stampSlot }] = all;
  if (all.length === 1)
    problems.push(
      ...blockDoubt(only.map((each) => valuesOf(each).filter((_, slot) => slot !== stampSlot))),
    );
  const above = lines.slice(0, lines.indexOf(texts[placed[0][1][0].line]));
  nameByHeader(kinds.columns, above);

  const count = (some: LineKind[]): number =>
    some.reduce((total, { seen }) => total + seen.length, 0);
  const labelled = all.filter(({ seen }) =>
    seen[0].texts.slice(0, -1).some((text) => /\p{L}.*[:=][\s"]*$/u.test(text)),
  );
  const inTurn = all.some((a) =>
    all.some(
      (b) =>
        a.columns[0] !== b.columns[0] &&
        [a, b].some(({ seen }) => /[\p{L}\d]/u.test(seen[0].skeleton)) &&
        alternations(linesOf(a.seen), linesOf(b.seen)) >
          Math.max(3, Math.min(a.seen.length, b.seen.length)),
    ),
  );
  const source = {
    description: all.length > 1 ? `${all.length} kinds of line` : 'numbers within text',
    columns: kinds.columns,
    statedRateHz: statedRate(above),
    problems,
  };
  const learnt = { split, labelDigits, kinds, known, places, marks, block };
  return {
    format: new SkeletonFormat(source, learnt, sample.length),
    lines: count(all),
    unsure: sample
      .slice(sample.length >> 1)
      .some(({ skeleton }) => (bySkeleton.get(skeleton)?.length ?? 0) < 3),
    earlierLines:
      reported.length < LEAST_EARLIER_LINES ? 0 : lines.lastIndexOf(texts[lastReported]) + 1,
    labelled: count(labelled) > count(all) / 2,
    tagged: inTurn || places.size > 0 || Boolean(block),
    steady: all.every(({ seen }) => isRegular(linesOf(seen))),
  };
}
