import type { RecordingEntry } from '#shared/api/results';
import { formatCount, formatDuration } from '#shared/base/format';

const DATE = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeStyle: 'short' });

export function formatDate(iso: string): string {
  return Number.isNaN(Date.parse(iso)) ? iso : DATE.format(new Date(iso));
}

/** A recording as a list shows it. */
export function recordingItem({
  id,
  name,
  state,
  capture,
  rows,
  durationS,
  createdAt,
}: RecordingEntry): { id: string; name: string; detail: string; tag: string | null } {
  const length = durationS === null ? formatCount(rows, 'row') : formatDuration(durationS);
  const detail = `${state === 'closed' ? `${length} · ` : ''}${formatDate(createdAt)}`;
  const origin = capture?.kind === 'simulated' ? 'simulated' : null;
  return { id, name, detail, tag: state === 'closed' ? origin : state };
}
