import { zipSync } from 'fflate';
import { scratchFile } from './cli';

/** The path of an archive of these texts, by their names. */
export function zipFile(members) {
  const entries = Object.entries(members).map(([name, text]) => [name, Buffer.from(text)]);
  return scratchFile('phone.zip', zipSync(Object.fromEntries(entries)));
}
