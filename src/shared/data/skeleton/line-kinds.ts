/** Gives each number of each kind of line its column. */
import { parseUnit } from '#shared/base/units/units';
import { quantityOfName } from '../meaning/column-header';
import type { RawColumn } from '../table/raw-table';
import type { RowPart } from '../table/row-gatherer';
import { tokenKind } from '../text/split-numbers';
import { alternations, isRegular, levelsDiffer } from './recurrence';
import { linesOf, valuesOf, type Sighting } from './sighting';
import { nameSlots, phrasesOf, type SlotName } from './slot-names';
import { findStampSlot, tokenReader, type MainStamp } from './stamps';

/** Lines of one skeleton, in one place. */
export interface LineKind extends RowPart {
  /** The latest. */
  seen: Sighting[];
  heading: string;
  /** −1 without a stamp. `columns` leaves it out. */
  stampSlot: number;
  readers: ((token: string) => number)[];
}

const wordsOf = ({ seen, heading }: LineKind): string[] =>
  [heading, ...seen[0].texts].flatMap(phrasesOf).flatMap((phrase) => phrase.split(' '));

function ownWords(kind: LineKind, other: LineKind): string[] {
  const others = wordsOf(other);
  return wordsOf(kind).filter((word) => !others.includes(word));
}

/** Whether two kinds that use one name are different sensors, rather than one sensor in two states. */
function areApart(a: LineKind, b: LineKind): boolean {
  if (a.seen[0].skeleton === b.seen[0].skeleton) return true;
  const lines = [linesOf(a.seen), linesOf(b.seen)];
  const turns = alternations(lines[0], lines[1]);
  if (turns < 3) return wordsOf(b).length === 0 && a.readers.length !== b.readers.length;
  const steady = lines.every(isRegular) && turns >= Math.min(a.seen.length, b.seen.length);
  if (ownWords(a, b).length > 0 && ownWords(b, a).length > 0) {
    const opening = ({ seen, stampSlot }: LineKind): string =>
      seen[0].texts[Number(stampSlot === 0)].replace(/\s/g, '');
    const numbered = [ownWords(a, b), ownWords(b, a)].every((words) => /^\d+$/.test(words[0]));
    return steady || numbered || opening(a) !== opening(b);
  }
  const both = [...a.seen, ...b.seen].sort((x, y) => x.line - y.line);
  const skeletons = both.map(({ skeleton }) => skeleton);
  return steady && levelsDiffer(both.map(valuesOf), skeletons);
}

/** The text around a stamp is not the label of what follows it, unless that has none. */
function withoutSlot(texts: readonly string[], slot: number): string[] {
  const [before, after] = texts.slice(slot, slot + 2);
  const rest = after.replace(/^\s*[mun]?s\b/, '');
  const tagged = slot === 0 && !/\p{L}/u.test(rest);
  const tag = phrasesOf(before).slice(0, /[:=]["\s]*$/.test(before) ? -1 : undefined);
  const kept =
    slot > 0 ? `${before.replace(/[\p{L}_"]+\s*[:=]\s*$/u, '')},` : `${tag.join(': ')}: `;
  return texts.toSpliced(
    slot,
    2,
    tagged && before.length < 4 && /[([]/.test(before) ? rest : kept + rest,
  );
}

const headerOf = ({ name, unit }: Omit<SlotName, 'group'>): string =>
  unit ? `${name} (${unit})`.trim() : name;

export class LineKinds {
  readonly columns: RawColumn[] = [];
  stampColumn = -1;
  /** Some kinds are told apart by their words or places, where a table would mix them. */
  tagged = false;
  /** The headers may still change, since no row has been read. */
  private learning = true;
  private readonly owners: { key: string; slot: SlotName; kinds: LineKind[] }[] = [];

  constructor(private readonly main: MainStamp | null) {}

  settle(): void {
    this.learning = false;
  }

  add(seen: Sighting[], heading: string): LineKind {
    const { main } = this;
    const [{ texts, tokens }] = seen;
    const stampSlot = !main ? -1 : main.seen === seen ? main.slot : findStampSlot(seen, main);
    const columns: number[] = [];
    const kind = { seen, heading, stampSlot, columns, readers: tokens.map(tokenReader) };
    const names = nameSlots(stampSlot < 0 ? texts : withoutSlot(texts, stampSlot), heading);
    const values = seen.map(valuesOf);
    tokens.forEach((token, slot) => {
      const empty = tokenKind(token) === 'number' && values.every((row) => Number.isNaN(row[slot]));
      const type = empty ? 'blank' : tokenKind(token);
      if (slot !== stampSlot) columns.push(this.columnFor(kind, slot, names[columns.length], type));
      else if (this.stampColumn < 0) {
        const own = nameSlots(texts)[slot];
        this.stampColumn = this.open('', own, main?.header ?? headerOf(own), type);
      }
    });
    return kind;
  }

  private columnFor(
    kind: LineKind,
    place: number,
    slot: SlotName,
    type: RawColumn['kind'],
  ): number {
    const unit = parseUnit(slot.unit, quantityOfName(slot.name));
    const key = headerOf({
      name: slot.name || `#${kind.columns.length}`,
      unit: unit?.quantity ?? slot.unit,
    });
    const alike = this.owners.filter((owner) => owner.key === key && !owner.kinds.includes(kind));
    const shared = alike.find(({ kinds }) => !kinds.some((other) => areApart(other, kind)));
    if (shared) {
      const column = this.owners.indexOf(shared);
      shared.kinds.push(kind);
      // A meter may change its range, as from mA to A.
      const first = parseUnit(shared.slot.unit, unit?.quantity);
      const read = kind.readers[place];
      if (unit && first && unit.symbol !== first.symbol)
        kind.readers[place] = (token) =>
          (unit.factor * read(token) + unit.offset - first.offset) / first.factor;
      if (this.columns[column].kind === 'blank') this.columns[column].kind = type;
      return column;
    }
    const prefixed = (own: LineKind, other: LineKind): string => {
      const words = ownWords(own, other).filter((word) => !slot.name.includes(word));
      const prefix = words.find((word) => slot.group.includes(word)) ?? words[0];
      return headerOf(prefix && slot.name ? { ...slot, name: `${prefix} ${slot.name}` } : slot);
    };
    const rival = alike.at(0);
    if (rival && this.learning && alike.length === 1)
      this.columns[this.owners.indexOf(rival)].header = prefixed(rival.kinds[0], kind);
    if (rival && wordsOf(kind).length > 0) this.tagged = true;
    const column = this.open(
      key,
      slot,
      rival ? prefixed(kind, rival.kinds[0]) : headerOf(slot),
      type,
    );
    this.owners[column].kinds.push(kind);
    return column;
  }

  private open(key: string, slot: SlotName, header: string, kind: RawColumn['kind']): number {
    this.owners.push({ key, slot, kinds: [] });
    return this.columns.push({ header, kind }) - 1;
  }
}
