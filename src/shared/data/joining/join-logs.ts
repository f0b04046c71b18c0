/** Logs that hold one sensor each, as one table. */
import { formatCount, formatDuration } from '#shared/base/format';
import { sum } from '#shared/base/numerics/statistics';
import { about, InputError } from '#shared/base/problems/input-error';
import { labelled } from '#shared/base/problems/problem';
import { firstStampS } from '../dataset/dataset';
import { applyOptions, type ReadOptions } from '../reading/read-options';
import { toDataset } from '../reading/to-dataset';
import { checkSize } from '../table/limits';
import { headersOf, type RawTable } from '../table/raw-table';
import { joinedHeaders, joinTables, type Part } from './join-tables';

export interface Log {
  label: string;
  table: RawTable;
}

const startOf = ({ table, dataset }: Omit<Part, 'timeS'>): number =>
  firstStampS(dataset) ?? table.arrivalS?.[0] ?? 0;

function sideBySide(logs: readonly Log[]): RawTable {
  const [first] = logs;
  const other = logs.find(({ table }) => table.rows !== first.table.rows);
  const broken = logs.find(({ table }) => table.damage.length > 0);
  if (other ?? broken) {
    const cause = other
      ? `${first.label} has ${formatCount(first.table.rows, 'row')} and ${other.label} has ${formatCount(other.table.rows)}`
      : `${broken?.label} has damaged lines`;
    throw new InputError(
      'unjoinable',
      `With no time to go by, logs are joined row by row, but ${cause}.`,
    );
  }
  const sources = logs.map(({ label, table }) => ({ label, source: table.source }));
  const headers = joinedHeaders(sources).slice(1);
  return {
    ...first.table,
    source: {
      description: `${formatCount(logs.length, 'log')}, joined row by row`,
      columns: sources
        .flatMap(({ source }) => source.columns)
        .map((column, i) => ({ ...column, header: headers[i] })),
      statedRateHz: null,
      problems: sources.flatMap(({ label, source }) =>
        source.problems.map((problem) => labelled(label, problem)),
      ),
    },
    values: logs.flatMap(({ table }) => table.values),
    rejected: {
      count: sum(logs.map(({ table }) => table.rejected.count)),
      examples: logs.flatMap(({ table }) => table.rejected.examples),
    },
  };
}

/** By their stamps, which must come from one clock. `time` names the time column of each. */
export function joinLogs(logs: readonly Log[], time?: ReadOptions['time']): RawTable {
  if (logs.length === 1) return logs[0].table;
  checkSize(
    Math.max(...logs.map(({ table }) => table.rows)),
    sum(logs.map(({ table }) => table.source.columns.length)) + 1,
  );
  const read = logs.map(({ label, table }) => {
    const settings = about(label, () => applyOptions(headersOf(table.source), {}, { time }));
    return { label, table, dataset: toDataset(table, settings) };
  });
  if (read.every(({ dataset }) => !dataset.timeline)) return sideBySide(logs);
  const startS = Math.min(...read.map(startOf));
  const parts = read.map((part): Part => {
    const { timeline } = part.dataset;
    if (!timeline) {
      throw new InputError(
        'noTime',
        `${part.label} has no time, so it cannot be joined to the others.`,
        [{ set: 'time', choices: part.dataset.columnNames }],
      );
    }
    const offsetS = startOf(part) - startS - timeline.timeS[0];
    return { ...part, timeS: timeline.timeS.map((time) => time + offsetS) };
  });
  const endOf = ({ timeS }: Part): number => timeS[timeS.length - 1];
  for (const early of parts) {
    const late = parts.find(({ timeS }) => timeS[0] > endOf(early));
    if (!late) continue;
    throw new InputError(
      'unjoinable',
      `${late.label} starts ${formatDuration(late.timeS[0] - endOf(early))} after ${early.label} ends. ` +
        'Only logs that were taken at the same time, on the same clock, can be joined.',
    );
  }
  return joinTables(parts);
}
