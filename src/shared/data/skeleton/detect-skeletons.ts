/** Learns the skeletons that repeat in a sample of lines, in which an empty line is ''. */
import { group } from 'd3-array';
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
import { headingOf, orderCycle } from './blocks';
import { findLabelDigits, withLabelDigits } from './label-digits';
import { LineKinds, type LineKind } from './line-kinds';
import { findAnchors, Places, placesIn } from './places';
import { alternations, isRegular } from './recurrence';
import { endOf, LEAST_EARLIER_LINES, LONG_REPORT, repeating } from './repeating';
import { linesOf, valuesOf, type Sighting } from './sighting';
import { placeKey, SkeletonFormat } from './skeleton-format';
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
    [...group(wholes, skeletonOf)].map(([bare, alike]) => [bare, findLabelDigits(alike)]),
  );
  const sample = wholes.map((whole, line): Sighting => {
    const folded = withLabelDigits(whole, labelDigits.get(skeletonOf(whole)) ?? []);
    return { ...folded, line, skeleton: skeletonOf(folded) };
  });
  const bySkeleton = group(sample, ({ skeleton }) => skeleton);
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
      return [...group(seen, (each) => placeKey(skeleton, String(numbered.indexOf(each) % block)))];
    const anchors = findAnchors(skeleton, sample, bySkeleton);
    if (!anchors) return [[skeleton, seen]];
    places.set(skeleton, new Places(anchors));
    const keys = placesIn(sample, skeleton, anchors).map((place) =>
      place === null ? '' : placeKey(skeleton, place),
    );
    return [...group(seen, ({ line }) => keys[line])].filter(([key, own]) => key && own.length > 1);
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
