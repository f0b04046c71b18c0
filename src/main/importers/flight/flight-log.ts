/** What the logs of flight controllers share: many topics, each with its own stamps. */
import { formatList } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { joinLogs } from '#shared/data/joining/join-logs';
import { choose, type Choice } from '#shared/data/table/choice';
import type { RawTable } from '#shared/data/table/raw-table';
import type { FieldColumns } from '../field-columns';
import { withChoice, type ImportOptions } from '../importer';
import { tableOf } from '../number-columns';

/** `usual` has the names that each sensor's topic may have, the best first. */
export function chooseSensors(
  counts: ReadonlyMap<string, number>,
  usual: readonly string[][],
  { name, parts }: ImportOptions,
): Choice {
  if (counts.size === 0) throw new InputError('noRows', `${name} holds no samples.`);
  const taken = usual.flatMap((names) => names.find((each) => (counts.get(each) ?? 0) > 1) ?? []);
  const offered = [...counts.keys()].sort();
  return choose(
    name,
    'topic',
    offered,
    parts,
    taken.length > 0 ? taken : offered.length === 1 ? offered : null,
  );
}

export function flightTable(
  topics: ReadonlyMap<string, FieldColumns>,
  choice: Choice,
  container: string,
  options: ImportOptions,
): RawTable {
  const logs = choice.taken.map((label) => {
    const columns = topics.get(label)?.columns() ?? [];
    if (columns.length < 2)
      throw new InputError('noRows', `${options.name} has no numbers in ${label}.`);
    return { label, table: tableOf(columns, `${container}, ${label}`) };
  });
  const table = about(options.name, () => joinLogs(logs));
  table.source.description = `${container}, ${formatList(choice.taken)}`;
  return withChoice(table, choice, options, 'note');
}
