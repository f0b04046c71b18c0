import { LIMITS } from '../table/limits';
import type { Source } from '../table/raw-table';
import { RowGatherer } from '../table/row-gatherer';
import { isComment, type Emit, type LineFormat, type Verdict } from '../text/line-format';
import { skeletonOf, type Split } from '../text/split-numbers';
import { findLabelDigits, withLabelDigits } from './label-digits';
import type { LineKind, LineKinds } from './line-kinds';
import type { Places } from './places';
import { isRegular } from './recurrence';
import { isSpliced, linesOf, type Sighting } from './sighting';
import { nameSlots } from './slot-names';

/** What was learnt from a sample of a stream's lines. */
export interface Skeletons {
  split(line: string): Split;
  labelDigits: Map<string, boolean[]>;
  kinds: LineKinds;
  /** By skeleton, or by skeleton and place. */
  known: Map<string, LineKind>;
  places: Map<string, Places>;
  /** Lines that come again and hold no value: headings and rules. */
  marks: Set<string>;
  /** The number of lines in each block, where the user has given it. */
  block?: number;
}

export const placeKey = (skeleton: string, place: string): string => `${skeleton}\n${place}`;

const MOST_STRANGERS = 1000;
const KEPT_SIGHTINGS = 64;
/** A line that looks like a known one with a piece missing must come this often, and regularly. */
const SPLICED_SIGHTINGS = 5;

/** What two lines share that differ only in a word, or in a remark after their last number. */
function shapeOf({ texts }: Split): string {
  const names = nameSlots(texts).map(({ name, unit }) => `${name} ${unit}`);
  const marks = texts.map((text, i) =>
    i === 0
      ? text
      : text.replace(i === texts.length - 1 ? /\s.*/ : /\s+/g, '').replace(/\p{L}+/gu, 'w'),
  );
  return [...names, ...marks].join('\0');
}

/** Reads every number of the lines whose skeletons repeat. A new one is believed once it has come again among the known. */
export class SkeletonFormat implements LineFormat {
  private readonly gatherer: RowGatherer;
  private readonly strangers = new Map<string, Sighting[]>();
  private readonly shapes: Map<string, LineKind>;
  private readonly oneLinePerRow: boolean;
  private line = 0;
  private lastKnownLine = 0;
  private inBlock = 0;

  constructor(
    readonly source: Source,
    private readonly learnt: Skeletons,
    sampleLines: number,
  ) {
    const { kinds, known, places } = learnt;
    this.gatherer = new RowGatherer(source.columns, kinds.stampColumn);
    this.oneLinePerRow = [...known.values()].filter(({ order }) => order !== undefined).length < 2;
    const plain = kinds.tagged || places.size > 0 ? [] : [...known.values()];
    this.shapes = new Map(plain.map((kind) => [shapeOf(kind.seen[0]), kind]));
    this.line = sampleLines;
  }

  blank(): void {
    for (const places of this.learnt.places.values()) places.pass('');
  }

  read(text: string, emit: Emit): Verdict {
    const { split, labelDigits, known, places, marks, block } = this.learnt;
    const whole = split(text);
    const bare = skeletonOf(whole);
    const line = withLabelDigits(whole, labelDigits.get(bare) ?? findLabelDigits([whole]));
    const skeleton = line === whole ? bare : skeletonOf(line);
    const sighting = { texts: line.texts, tokens: line.tokens, skeleton, line: ++this.line };
    for (const each of places.values()) each.pass(skeleton);
    if (marks.has(skeleton)) return 'skipped';
    if (line.tokens.length === 0) return 'foreign';

    const place = block ? String(this.inBlock++ % block) : places.get(skeleton)?.next();
    const kind =
      place === undefined
        ? (known.get(skeleton) ?? (isComment(text) ? undefined : this.meet(sighting)))
        : known.get(placeKey(skeleton, place ?? ''));
    if (!kind) {
      for (const each of places.values()) each.lose();
      const ours = this.oneLinePerRow && isSpliced(skeleton, known.keys());
      return ours ? 'damaged' : 'foreign';
    }
    if (kind.seen.push(sighting) > 2 * KEPT_SIGHTINGS) kind.seen.splice(0, KEPT_SIGHTINGS);
    this.lastKnownLine = this.line;
    const values = line.tokens.map((token, slot) => kind.readers[slot](token));
    const [stamp = NaN] = kind.stampSlot < 0 ? [] : values.splice(kind.stampSlot, 1);
    // A log message has a stamp and nothing else.
    if (values.length === 0 && kind.order === undefined) return 'skipped';
    this.gatherer.add(kind, values, stamp, emit);
    return 'read';
  }

  flush(emit: Emit): void {
    this.gatherer.flush(emit);
  }

  private meet(sighting: Sighting): LineKind | undefined {
    const { known, kinds } = this.learnt;
    const { skeleton, tokens } = sighting;
    if (known.size >= MOST_STRANGERS) return undefined;
    const same = this.shapes.get(shapeOf(sighting));
    if (same) return known.set(skeleton, same).get(skeleton);

    if (this.strangers.size >= MOST_STRANGERS) this.strangers.clear();
    const seen = [...(this.strangers.get(skeleton) ?? []).slice(1 - SPLICED_SIGHTINGS), sighting];
    this.strangers.set(skeleton, seen);
    const amongKnown = this.lastKnownLine > seen[0].line;
    if (!amongKnown || kinds.columns.length + tokens.length > LIMITS.columns) return undefined;
    const steady = seen.length === SPLICED_SIGHTINGS && isRegular(linesOf(seen));
    if (seen.length < 2 || (!steady && isSpliced(skeleton, known.keys()))) return undefined;
    return known.set(skeleton, kinds.add(seen, '')).get(skeleton);
  }
}
