/** Something in the data that bears on how far its noise figures can be trusted. */
export interface Finding {
  kind:
    | 'movement'
    | 'warmUp'
    | 'clipping'
    | 'spikes'
    | 'droppedSpikes'
    | 'repeats'
    | 'resolution'
    | 'gaps'
    | 'jitter'
    | 'bend'
    | 'misfit'
    | 'ramp'
    | 'rough'
    | 'unit'
    | 'skipped';
  /** A `note` says what was done; a `warning` says that a figure may be wrong. */
  level: 'note' | 'warning';
  channels: string[];
  message: string;
}

/** One finding for all the channels that it concerns, or none. */
export function findingFor(
  kind: Finding['kind'],
  level: Finding['level'],
  concerned: readonly { name: string }[],
  message: () => string,
): Finding[] {
  const channels = concerned.map(({ name }) => name);
  return channels.length > 0 ? [{ kind, level, channels, message: message() }] : [];
}
