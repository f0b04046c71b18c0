import { formatDuration } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import { LEAST_LIVE_LINES } from '#shared/data/stream/text-parser';

export interface StreamState {
  /** Why the device is being waited for. */
  away: string | null;
  running: boolean;
  /** The newest bytes, and how long ago they came. */
  tail: Buffer;
  silentS: number;
  /** Seconds since a row was last read, or since the start. */
  rowlessS: number;
  hasRows: boolean;
  /** The newest line that no format reads. */
  unrecognised: string | null;
  /** Binary frames are expected. */
  framed: boolean;
}

/** A board may take this long to boot after its port is opened. */
const PATIENCE_S = 4;

/** What seems to be wrong with a stream that gives no rows, and what to try. */
export function streamHint({
  away,
  running,
  tail,
  silentS,
  rowlessS,
  hasRows,
  unrecognised,
  framed,
}: StreamState): Problem | null {
  if (away)
    return running
      ? warning('unplugged', `${away} Plug it in again, and the recording goes on.`)
      : warning('unplugged', `${away} It did not come back.`);
  const garbled = tail.filter((byte) => byte > 126 || byte < 9 || (byte > 13 && byte < 32)).length;
  const lineless = tail.length > 2000 && !tail.includes(10) && !tail.includes(13);
  if (!framed && rowlessS > 1 && (lineless || (tail.length > 20 && garbled > 0.2 * tail.length))) {
    return warning(
      'baudRate',
      'The bytes are not lines of text, so the baud rate looks wrong. Try the one in Serial.begin(). If the device sends binary frames, describe them.',
    );
  }
  if (rowlessS < PATIENCE_S) return null;
  if (tail.length === 0)
    return warning(
      'silent',
      'No bytes have arrived. Check that the device is sending, and that this is its port.',
    );
  if (hasRows) {
    return silentS < PATIENCE_S
      ? warning(
          'formatChanged',
          'Bytes still arrive, but no longer in the format of the first ones.',
        )
      : warning('silent', `Nothing has arrived for ${formatDuration(Math.floor(silentS))}.`);
  }
  if (framed)
    return warning(
      'noRows',
      `No frame of this layout has arrived. Check its fields, its checksum and the baud rate; the bytes start with ${unrecognised ?? 'less than one frame'}.`,
    );
  // A slow device needs a while to send the lines that tell its format.
  const few = tail.filter((byte) => byte === 10).length <= LEAST_LIVE_LINES;
  if (running && few && /\d/.test(unrecognised ?? '')) return null;
  return warning(
    'noRows',
    `No rows of numbers have been recognised${unrecognised ? `; the last line was "${unrecognised.slice(0, 60)}"` : ''}. ` +
      'Send one sample on each line, such as "1.5,2.5" or "ax:1.5 ay:2.5".',
  );
}
