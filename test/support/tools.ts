import { execFileSync } from 'node:child_process';
import { needTool } from './needs';

export const STRICT_C = ['-std=c99', '-Wall', '-Wextra', '-Werror', '-pedantic', '-O2'];

/** What a system tool prints. It throws, with the tool's own words, if that fails. */
export function tool(context, name, args, options = {}) {
  const settings = { encoding: 'utf8', maxBuffer: 1e9, stdio: 'pipe', ...options };
  return execFileSync(needTool(context, ...[name].flat()), args, settings);
}

/** Debian's own comes first, since its packages are not seen by any other. */
export const python = (context, code, options?) =>
  tool(context, ['/usr/bin/python3', 'python3'], ['-B', '-c', code], options);

export const octave = (context, code, options?) =>
  tool(context, 'octave-cli', ['--norc', '--quiet', '--no-history', '--eval', code], options);
