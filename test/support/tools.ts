import { execFileSync } from 'node:child_process';
import { needTool } from './needs';

export const STRICT_C = ['-std=c99', '-Wall', '-Wextra', '-Werror', '-pedantic', '-O2'];

/** What a program prints. It throws, with the program's own words, if that fails. */
export const printedBy = (path, args, options = {}) =>
  execFileSync(path, args, { encoding: 'utf8', maxBuffer: 1e9, stdio: 'pipe', ...options });

export const tool = (context, name, args, options?) =>
  printedBy(needTool(context, name), args, options);

export const python = (context, code, options?) =>
  tool(context, 'python3', ['-B', '-c', code], options);

export const octave = (context, code, options?) =>
  tool(context, 'octave-cli', ['--norc', '--quiet', '--no-history', '--eval', code], options);

/** The columns of an Arrow file or stream, by their names, as Apache's own library reads them. */
export function readByPyarrow(context, input, form) {
  const code = `import json, sys, pyarrow as a
print(json.dumps(a.ipc.open_${form}(sys.stdin.buffer.read()).read_all().to_pydict()))`;
  return JSON.parse(tool(context, 'pyarrow', ['-c', code], { input }));
}
