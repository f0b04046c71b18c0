import { errorOf, InputError } from '#shared/base/problems/input-error';
import { matchColumns } from '../meaning/match-columns';
import type { Channel } from './channel';
import type { Dataset } from './dataset';

/** The channels that patterns name, in the order asked for. */
export function selectChannels(
  { channels, columnNames, problems }: Dataset,
  patterns: readonly string[],
): Channel[] {
  const chosen = patterns.flatMap((pattern) => {
    const columns = matchColumns(columnNames, pattern);
    const found = channels.filter(({ column }) => columns.includes(column));
    if (found.length > 0) return found;
    const cause = problems.find(({ message }) =>
      message.startsWith(`Column "${columnNames[columns[0]]}`),
    );
    if (cause) throw errorOf(cause);
    throw new InputError(
      'notAChannel',
      `Column "${pattern}" holds time, text or nothing, so it is not a channel.`,
    );
  });
  return [...new Set(chosen)];
}
