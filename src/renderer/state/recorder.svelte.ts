import type { RecorderStatus } from '#shared/api/results';
import { call, on, onConnect } from '../api/client';

/** The service's recorder as last heard of. The recording itself does not depend on this page. */
class RecorderState {
  status = $state.raw<RecorderStatus | null>(null);
  readonly running = $derived(this.status?.running ?? false);
}

export const recorder = new RecorderState();

onConnect(async () => {
  recorder.status = await call('recorder.status', {});
});
on('recorder', ({ status }) => (recorder.status = status));
