/** A zip file is a workbook, NumPy's arrays, or else text logs, as phones export them. */
import { posix } from 'node:path';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning, type Problem } from '#shared/base/problems/problem';
import { phoneMembers, withPhoneUnits } from '#shared/data/devices/phones';
import { joinLogs, type Log } from '#shared/data/joining/join-logs';
import { choose } from '#shared/data/table/choice';
import { LIMITS } from '#shared/data/table/limits';
import type { RawTable } from '#shared/data/table/raw-table';
import { withChoice, type Importer, type ImportOptions } from '../importer';
import { readText } from '../text-importer';
import { Archive } from './archive';
import { readWorkbook, WORKBOOK } from './workbook';

/** What archivers and logging apps add beside the data. */
const ASIDE = /(?:^|\/)(?:__MACOSX\/|\.|meta\/|metadata\.|annotation\.|readme)/i;

async function readMembers(archive: Archive, options: ImportOptions): Promise<RawTable> {
  const { name, parts } = options;
  const offered = archive.members.filter((member) => !ASIDE.test(member));
  if (offered.length === 0)
    throw new InputError('noRows', `${name} is a zip archive with no log in it.`);
  const choice = choose(
    name,
    'member',
    offered,
    parts,
    offered.length === 1 ? offered : phoneMembers(offered),
  );
  const mostBytes = choice.taken.length === 1 ? options.mostBytes : Infinity;
  const logs: Log[] = [];
  const empty: Problem[] = [];
  for (const member of choice.taken) {
    const own = { ...options, mostBytes, name: `${member} in ${name}` };
    const table = await readText((watcher) => archive.bytes(member, watcher), own).catch(
      (error: unknown) => {
        // A phone that lacks a sensor still writes its file.
        const last = logs.length === 0 && member === choice.taken.at(-1);
        if (parts?.length || last || !(error instanceof InputError) || error.kind !== 'noRows')
          throw error;
        empty.push({ ...warning('partsLeftOut', `${member} holds no samples.`), level: 'note' });
      },
    );
    if (table) logs.push({ label: posix.parse(member).name, table: withPhoneUnits(table, member) });
  }
  const joined = about(name, () => joinLogs(logs));
  joined.source.problems.push(...empty);
  return withChoice(joined, choice, options, 'note');
}

async function readArrays(archive: Archive, options: ImportOptions): Promise<RawTable> {
  const members: { name: string; bytes: Buffer }[] = [];
  let room: number = LIMITS.wholeFileBytes;
  for (const member of archive.members) {
    const pieces: Buffer[] = [];
    for await (const piece of archive.bytes(member, {}, room)) pieces.push(piece);
    const bytes = Buffer.concat(pieces);
    room -= bytes.length;
    members.push({ name: member.replace(/\.npy$/, ''), bytes });
  }
  return (await import('../arrays/numpy')).numpyTable(members, options);
}

export const read: Importer = async (path, options) => {
  const archive = await Archive.open(path, options.name);
  try {
    const { members } = archive;
    if (members.includes(WORKBOOK)) return await readWorkbook(archive, options);
    if (members.length > 0 && members.every((member) => member.endsWith('.npy')))
      return await readArrays(archive, options);
    if (
      members.some((member) =>
        /^(?:content\.xml|xl\/workbook\.bin|Index\/Document\.iwa)$/.test(member),
      )
    )
      throw new InputError(
        'unsupportedFormat',
        `${options.name} is a spreadsheet, but not an .xlsx one. Save it as .xlsx or CSV.`,
      );
    return await readMembers(archive, options);
  } finally {
    archive.close();
  }
};
