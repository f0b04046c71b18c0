/** A skeleton may stand in several places of a block, as `X = 1` does under two headings. */
import { group } from 'd3-array';
import { isRegular, levelsDiffer } from './recurrence';
import { linesOf, valuesOf, type Sighting } from './sighting';
import { nameSlots } from './slot-names';

/** A rule or an empty line parts blocks of up to this many lines, even if their numbers are alike. */
const SHORT_BLOCK = 4;

/** Follows a skeleton's place: the last line that comes once in a block, and how often it has come since. */
export class Places {
  private anchor: string | null = null;
  private count = 0;

  constructor(private readonly anchors: ReadonlySet<string>) {}

  pass(skeleton: string): void {
    if (this.anchors.has(skeleton)) [this.anchor, this.count] = [skeleton, 0];
  }

  /** After a line that could not be read, which may have been any. */
  lose(): void {
    this.anchor = null;
  }

  /** Null until the next anchor. */
  next(): string | null {
    return this.anchor === null ? null : `${this.anchor}\n${this.count++}`;
  }
}

/** The place of each line of a sample; null for another skeleton's, and before the first anchor. */
export function placesIn(
  sample: readonly Sighting[],
  skeleton: string,
  anchors: ReadonlySet<string>,
): (string | null)[] {
  const follower = new Places(anchors);
  return sample.map((each) => {
    follower.pass(each.skeleton);
    return each.skeleton === skeleton ? follower.next() : null;
  });
}

/** The lines that tell a skeleton's places apart; null if it has one place. */
export function findAnchors(
  skeleton: string,
  sample: readonly Sighting[],
  bySkeleton: ReadonlyMap<string, Sighting[]>,
): Set<string> | null {
  const own = bySkeleton.get(skeleton) ?? [];
  const rarer = [...bySkeleton].filter(
    ([, seen]) =>
      seen.length >= 2 &&
      1.4 * seen.length <= own.length &&
      (seen.length === 2 || isRegular(linesOf(seen))),
  );
  const anchors = new Set(rarer.map(([key]) => key));
  const placed = placesIn(sample, skeleton, anchors).flatMap((place, line) =>
    place === null ? [] : [{ place, sighting: sample[line] }],
  );
  const anchorOf = (place: string): Sighting[] => bySkeleton.get(place.split('\n')[0]) ?? [];
  const steady = [...group(placed, ({ place }) => place)].filter(
    ([place, seen]) => seen.length >= Math.max(2, 0.75 * (anchorOf(place).length - 1)),
  );
  const covered = steady.reduce((total, [, seen]) => total + seen.length, 0);
  if (steady.length < 2 || covered < 0.9 * placed.length || placed.length < own.length / 2)
    return null;

  const used = [...new Set(steady.map(([place]) => anchorOf(place)[0]))];
  const onlyAxes = nameSlots(own[0].texts).every(({ name }) => /^[xyz]$/i.test(name));
  const headed = used.length > 1 && (onlyAxes || used.every(({ tokens }) => tokens.length === 0));
  const ruled =
    steady.length <= SHORT_BLOCK && used.every((each) => !/[\p{L}\0]/u.test(each.skeleton));
  const apart = levelsDiffer(
    placed.map(({ sighting }) => valuesOf(sighting)),
    placed.map(({ place }) => place),
  );
  return headed || ruled || apart ? anchors : null;
}
