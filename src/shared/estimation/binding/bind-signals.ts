/** Finds where in a dataset each of a model's inputs and measurements comes from. */
import { formatList } from '#shared/base/format';
import type { Problem } from '#shared/base/problems/problem';
import type { Remedy } from '#shared/base/problems/remedy';
import type { Dataset } from '#shared/data/dataset/dataset';
import { selectChannels } from '#shared/data/dataset/select-channels';
import type { Definition } from '#shared/model/files/definition';
import { own, type ModelSettings } from '#shared/model/files/model-settings';
import { derivations } from '#shared/model/system/derived-signals';
import { matchByName, matchByQuantity, type Match, type Wanted } from './match-columns';

export interface Binding extends Wanted {
  role: 'input' | 'measurement' | 'channel';
  match: Match | null;
  /** Its `from` equation, where that takes the place of a column. */
  computed: string | null;
  /** Why the model cannot run without it; null if it can. */
  problem: Problem | null;
}

/** A signal that has no samples can be given another column, and a measurement can be done without. */
export function unbound(
  { name, role }: Binding,
  kind: string,
  message: string,
  columns: Pick<Remedy, 'value' | 'choices'> = {},
): Problem {
  const remedies: Remedy[] = [{ set: 'map', of: [name], ...columns }];
  if (role === 'measurement') remedies.push({ set: 'without', of: [name] });
  return { kind, level: 'error', message, remedies };
}

/** `guess` also takes a column for its quantity alone, which the user must then be shown. */
export function bindSignals(
  definition: Definition,
  dataset: Dataset,
  { map, without = [] }: ModelSettings,
  guess = false,
): Binding[] {
  const { channels } = dataset;
  const sections = {
    input: definition.inputs,
    measurement: definition.measurements,
    channel: definition.channels,
  };
  const bindings = (['input', 'measurement', 'channel'] as const).flatMap((role) =>
    [...sections[role]].map(([name, { unit, sensor }]): Binding => {
      const column = own(map, name);
      const match: Match | null =
        column === undefined
          ? matchByName({ name, sensor }, channels)
          : { channel: selectChannels(dataset, [column])[0], by: 'choice' };
      return { name, unit, sensor, role, match, computed: null, problem: null };
    }),
  );
  // Two IMUs in the model must not both find the one in the data.
  for (const binding of bindings.toReversed()) {
    const rivals = bindings.filter(
      ({ match }) => match && match.channel === binding.match?.channel,
    );
    if (binding.match?.by === 'sensor' && rivals.length > 1) binding.match = null;
  }
  const matchOf = (name: string): Match | null | undefined =>
    bindings.find((each) => each.name === name)?.match;
  const derived = derivations(definition);
  const needed = new Set([...definition.states.values()].map(({ target }) => target));

  for (const binding of bindings) {
    const { name, role } = binding;
    if (without.includes(name)) binding.match = null;
    if (binding.match || role === 'channel' || without.includes(name)) continue;
    const { equation, uses = [] } = derived.get(name) ?? {};
    for (const channel of uses) needed.add(channel);
    if (equation && uses.every(matchOf)) {
      binding.computed = equation;
      continue;
    }
    const free = channels.filter(
      (channel) => !bindings.some(({ match }) => match?.channel === channel),
    );
    const likely = matchByQuantity(binding, free);
    if (guess && likely) binding.match = likely;
    if (binding.match || definition.measurements.get(name)?.optional) continue;
    const lacking = uses.filter((channel) => !matchOf(channel)).map((channel) => `"${channel}"`);
    const source = lacking.length > 0 ? `, nor for ${formatList(lacking)} to compute it from` : '';
    binding.problem = unbound(
      binding,
      'noColumn',
      `There is no column for the ${role} "${name}"${source}.`,
      likely ? { value: likely.channel.name } : { choices: free.map((each) => each.name) },
    );
  }
  return bindings.filter(({ name, role }) => role !== 'channel' || needed.has(name));
}

export interface BoundSignal extends Pick<Binding, 'name' | 'role' | 'computed'> {
  problem: string | null;
  unit: string | null;
  column: string | null;
  columnUnit: string | null;
  by: Match['by'] | null;
}
