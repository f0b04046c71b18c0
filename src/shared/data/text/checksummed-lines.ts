/** Lines of any format that end, as NMEA's do, with `*` and the exclusive or of their bytes. */
import type { Detection } from './line-format';
import { respelled } from './respelled';

const CHECKSUM = /\*[\da-f]{2}\s*$/i;
const encoder = new TextEncoder();

/** What stands before a checksum that holds. */
export function verified(line: string): string | null {
  const star = line.search(CHECKSUM);
  if (star < 0) return null;
  const body = line.slice(line.startsWith('$') ? 1 : 0, star);
  const checksum = encoder.encode(body).reduce((all, byte) => all ^ byte, 0);
  return checksum === parseInt(line.slice(star + 1), 16) ? body : null;
}

export function detectChecksummed(
  lines: string[],
  detectBodies: (bodies: string[]) => Detection | null,
): Detection | null {
  const bodies = lines.flatMap((line) => (line ? (verified(line) ?? []) : ''));
  // One line in 256 holds by chance.
  const holds = bodies.filter(Boolean).length > lines.filter(Boolean).length / 4;
  const found = holds ? detectBodies(bodies) : null;
  return found && { ...found, format: respelled(found.format, 'checksummed', verified) };
}
