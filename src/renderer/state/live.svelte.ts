import type { LiveKind, LiveStates } from '#shared/live/results';
import { call, on, onConnect } from '../api/client';
import { recorder } from './recorder.svelte';

/** The work that follows the recording, as last heard of. */
class Live {
  states = $state.raw<LiveStates>({});

  /** Only if it is of the recording on show. */
  of<Kind extends LiveKind>(kind: Kind): LiveStates[Kind] {
    const state = this.states[kind];
    return state?.recording === recorder.status?.id ? state : undefined;
  }
}

export const live = new Live();

onConnect(async () => {
  live.states = await call('live.status', {});
});
on('live', ({ kind, state }) => (live.states = { ...live.states, [kind]: state ?? undefined }));
