/** Lines of any format that end, as NMEA's do, with `*` and the exclusive or of their bytes. */
import { isComment, type Detection } from './line-format';

const CHECKSUM = /\*[\da-f]{2}\s*$/i;
const encoder = new TextEncoder();

/** What stands before a checksum that holds. */
function verified(line: string): string | null {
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
  const bodies = lines.flatMap((line) => verified(line) ?? []);
  // One line in 256 holds by chance.
  const found = bodies.length > lines.length / 4 ? detectBodies(bodies) : null;
  if (!found) return null;
  const inner = found.format;
  return {
    lines: found.lines,
    format: {
      get source() {
        return { ...inner.source, description: `${inner.source.description}, checksummed` };
      },
      read(line, emit, arrivalS) {
        const body = verified(line);
        if (body !== null) return inner.read(body, emit, arrivalS);
        return !isComment(line) && /\d/.test(line) ? 'damaged' : 'foreign';
      },
      flush: (emit) => inner.flush(emit),
    },
  };
}
