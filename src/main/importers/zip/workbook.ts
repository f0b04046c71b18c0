/**
 * An xlsx workbook. Its sheets are read as text, so that titles, units and dates are found the same way.
 * Our own: read-excel-file drops percent formats, reads elapsed times as dates, and holds a sheet whole.
 */
import { posix } from 'node:path';
import { about, InputError } from '#shared/base/problems/input-error';
import type { Problem } from '#shared/base/problems/problem';
import { joinLogs, type Log } from '#shared/data/joining/join-logs';
import { choose, ChoiceError } from '#shared/data/table/choice';
import { LIMITS } from '#shared/data/table/limits';
import type { RawTable } from '#shared/data/table/raw-table';
import { withChoice, type ImportOptions } from '../importer';
import { parseText } from '../text-importer';
import type { Archive } from './archive';
import { sheetRows, numberStyleOf, type CellContext } from './sheet-rows';
import { SheetText } from './sheet-text';
import { readXml, type XmlHooks } from './xml';

export const WORKBOOK = 'xl/workbook.xml';

interface Workbook extends CellContext {
  /** The member that holds each sheet that is on show. */
  sheets: Map<string, string>;
}

async function openWorkbook(archive: Archive): Promise<Workbook> {
  const read = async (member: string | undefined, hooks: XmlHooks): Promise<void> => {
    if (member) await readXml(archive.bytes(member, {}, LIMITS.blockBytes), hooks);
  };
  const links: { id?: string; kind: string; member: string }[] = [];
  await read('xl/_rels/workbook.xml.rels', {
    open(tag, attribute) {
      if (tag !== 'Relationship') return;
      const member = posix.resolve('/xl', attribute('Target') ?? '').slice(1);
      links.push({ id: attribute('Id'), kind: posix.basename(attribute('Type') ?? ''), member });
    },
  });
  const memberOf = (kind: string): string | undefined =>
    links.find((link) => link.kind === kind)?.member;

  const book: Workbook = { sheets: new Map(), strings: [], styles: [], from1904: false };
  await read(WORKBOOK, {
    open(tag, attribute) {
      if (tag === 'workbookPr') book.from1904 = /^(?:1|true)$/.test(attribute('date1904') ?? '');
      const link = tag === 'sheet' ? links.find(({ id }) => id === attribute('id')) : undefined;
      if (link?.kind === 'worksheet' && !/hidden/i.test(attribute('state') ?? ''))
        book.sheets.set(attribute('name') ?? '', link.member);
    },
  });

  const formats = new Map<number, string>();
  let section = '';
  await read(memberOf('styles'), {
    open(tag, attribute) {
      const id = tag === 'numFmt' || tag === 'xf' ? Number(attribute('numFmtId')) : NaN;
      if (/^(?:numFmts|cellXfs|cellStyleXfs|dxfs)$/.test(tag)) section = tag;
      if (tag === 'numFmt' && section === 'numFmts') formats.set(id, attribute('formatCode') ?? '');
      if (tag === 'xf' && section === 'cellXfs')
        book.styles.push(numberStyleOf(id, formats.get(id)));
    },
  });

  const { strings } = book;
  let [inText, inPronunciation] = [false, false];
  await read(memberOf('sharedStrings'), {
    open(tag) {
      if (tag === 'si') strings.push('');
      inPronunciation ||= tag === 'rPh';
      inText = tag === 't' && !inPronunciation;
    },
    text: (text) => inText && (strings[strings.length - 1] += text),
    close(tag) {
      inText = false;
      inPronunciation &&= tag !== 'rPh';
    },
  });
  return book;
}

export async function readWorkbook(archive: Archive, options: ImportOptions): Promise<RawTable> {
  const { name, parts, onProgress } = options;
  const book = await openWorkbook(archive);
  const offered = [...book.sheets.keys()];

  async function readSheet(sheet: string, mostBytes = Infinity): Promise<Log> {
    const bytes = archive.bytes(book.sheets.get(sheet) ?? '', { onProgress });
    const [text, problems]: [SheetText, Problem[]] = [new SheetText(), []];
    const own = { ...options, mostBytes, name: `The sheet "${sheet}" of ${name}` };
    const table = await parseText(text.of(sheetRows(bytes, book, problems)), own);
    table.source.description = `workbook, sheet "${sheet}"`;
    table.source.problems.push(...text.problems, ...problems);
    return { label: sheet, table };
  }

  if (parts?.length) {
    const choice = choose(name, 'sheet', offered, parts, null);
    const logs: Log[] = [];
    for (const sheet of choice.taken)
      logs.push(await readSheet(sheet, parts.length === 1 ? options.mostBytes : Infinity));
    return withChoice(
      about(name, () => joinLogs(logs)),
      choice,
      options,
    );
  }
  // The first sheet that holds a table: notes, perhaps with a number or two, often come before it.
  let fault: unknown = new InputError('noRows', `${name} has no sheets.`);
  let best: Log | null = null;
  for (const sheet of offered) {
    try {
      const log = await readSheet(sheet, options.mostBytes);
      if (log.table.rows > (best?.table.rows ?? 0)) best = log;
      if (log.table.rows > 2 * log.table.rejected.count + 4) break;
    } catch (error) {
      if (!(error instanceof InputError)) throw error;
      if (sheet === offered[0]) fault = error;
    }
  }
  if (best) return withChoice(best.table, { kind: 'sheet', offered, taken: [best.label] }, options);
  if (offered.length < 2) throw fault;
  throw new ChoiceError(`No sheet of ${name} holds rows of numbers. Reading one alone shows why`, {
    kind: 'sheet',
    offered,
    taken: [],
  });
}
