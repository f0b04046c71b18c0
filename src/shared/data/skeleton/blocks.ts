/** How the lines of one sample stand together. */
import type { LineKind } from './line-kinds';
import { alternations } from './recurrence';
import { linesOf, type Sighting } from './sighting';
import { nameSlots } from './slot-names';

/** The line that always stands above these, if it has only words or names an x axis. */
export function headingOf(seen: Sighting[], sample: Sighting[], marks: Set<string>): string {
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
export function orderCycle(kinds: LineKind[], sample: Sighting[], marks: Set<string>): void {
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
