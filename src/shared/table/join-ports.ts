import { onHostClock } from '../time/host-clock';
import { formatList } from '../units/format';
import { toDataset } from './dataset';
import { joinedHeaders, joinTables, type Part } from './join-tables';
import { headersOf, type RawTable, type Source } from './raw-table';

export const portLabel = (index: number): string => `port${index + 1}`;

/** The ports of one recording, on the computer's clock. One that has sent too little for a clock is left out. */
export function joinPorts(tables: readonly (RawTable | null)[]): RawTable | null {
  if (tables.length === 1) return tables[0];
  const parts = tables.flatMap((table, index): Part[] => {
    const dataset = table && toDataset(table);
    if (!table?.arrivalS || !dataset?.timeline) return [];
    const timeS = onHostClock(dataset.timeline, table.arrivalS);
    return [{ label: portLabel(index), table, dataset, timeS }];
  });
  if (parts.length === 0) return null;
  const joined = joinTables(parts);
  const silent = [...tables.keys()]
    .map(portLabel)
    .filter((label) => !parts.some((part) => part.label === label));
  if (silent.length > 0) joined.source.warnings.push(`No rows came from ${formatList(silent)}.`);
  return { ...joined, arrivalS: joined.values[0] };
}

/** The headers of what `joinPorts` gives. */
export function portHeaders(sources: readonly (Source | null)[]): string[] {
  if (sources.length === 1) return sources[0] ? headersOf(sources[0]) : [];
  return joinedHeaders(sources.map((source, index) => ({ label: portLabel(index), source })));
}
