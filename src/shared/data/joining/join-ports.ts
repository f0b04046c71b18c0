import { formatList } from '#shared/base/format';
import { sum } from '#shared/base/numerics/statistics';
import { warning } from '#shared/base/problems/problem';
import { columnMeanings } from '../meaning/column-header';
import type { ReadSettings } from '../meaning/settings';
import { toDataset } from '../reading/to-dataset';
import { headersOf, type RawTable, type Source } from '../table/raw-table';
import { onHostClock } from '../time/host-clock';
import { joinedHeaders, joinTables, type Part } from './join-tables';

export const portLabel = (index: number): string => `port${index + 1}`;

/** A time setting names a column of the joined table, and means the clock of the port that has it. `t` means every port's `t`. */
export function timeOfPort(
  sources: readonly (Source | null)[],
  port: number,
  time: ReadSettings['time'],
): ReadSettings['time'] {
  const source = sources[port];
  if (!time || !source) return undefined;
  const before = sum(sources.slice(0, port).map((each) => each?.columns.length ?? 0));
  const column =
    time.column === 0
      ? columnMeanings(headersOf(source)).findIndex(({ name }) => name === 't')
      : time.column - 1 - before;
  return source.columns[column] && { ...time, column };
}

/** The ports of one recording, on the computer's clock. One that has sent too little for a clock is left out. */
export function joinPorts(
  tables: readonly (RawTable | null)[],
  time?: ReadSettings['time'],
): RawTable | null {
  if (tables.length === 1) return tables[0];
  const sources = tables.map((table) => table?.source ?? null);
  const parts = tables.flatMap((table, index): Part[] => {
    const dataset = table && toDataset(table, { time: timeOfPort(sources, index, time) });
    if (!table?.arrivalS || !dataset?.timeline) return [];
    const timeS = onHostClock(dataset.timeline, table.arrivalS);
    return [{ label: portLabel(index), table, dataset, timeS }];
  });
  if (parts.length === 0) return null;
  const joined = joinTables(parts);
  const silent = [...tables.keys()]
    .map(portLabel)
    .filter((label) => !parts.some((part) => part.label === label));
  if (silent.length > 0)
    joined.source.problems.push(warning('silentPort', `No rows came from ${formatList(silent)}.`));
  return { ...joined, arrivalS: joined.values[0], ofPorts: true };
}

/** The headers of what `joinPorts` gives. */
export function portHeaders(sources: readonly (Source | null)[]): string[] {
  if (sources.length === 1) return sources[0] ? headersOf(sources[0]) : [];
  return joinedHeaders(sources.map((source, index) => ({ label: portLabel(index), source })));
}
