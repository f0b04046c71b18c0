import { spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { deflateSync, gzipSync } from 'node:zlib';
import { expect, test } from 'vitest';
import { ROOT, scratchFile } from '../../support/cli';
import { needTool } from '../../support/needs';
import { range } from '../../support/tables';

/** Members of a gzip file follow each other, so a small one unpacks to any size. */
function bomb(start, text, megabytes) {
  const member = gzipSync(text.repeat(Math.ceil(1e7 / text.length)));
  return Buffer.concat([gzipSync(start), ...range(megabytes / 10, () => member)]);
}

const words = (...values) => Buffer.from(Uint32Array.from(values).buffer);

/** A compressed matrix that claims to hold 4 GB. */
function hugeMat() {
  const packed = deflateSync(
    Buffer.concat([
      words(14, 4e9, 6, 8, 6, 0, 5, 8, 5e8, 1, 0x10001, 0x78, 9, 4e9 - 64),
      Buffer.alloc(5e7),
    ]),
  );
  return Buffer.concat([
    Buffer.from(`${'MATLAB 5.0 MAT-file'.padEnd(124)}\0\x01IM`),
    words(15, packed.length),
    packed,
  ]);
}

test.for([
  ['a line', () => bomb('', '1,', 2000), /longer than 65,536/],
  ['columns', () => `${range(300).join()}\n`.repeat(5), /300 columns/],
  ['rows', () => bomb('a\n', '1\n', 200), /more than 50,000,000 rows/],
  ['cells', () => bomb('', `${range(200, () => 1).join()}\n`, 1000), /more than 2,000,000 rows/],
  ['blank lines', () => bomb('a,b\n1,2\n3,4\n', '\n', 1000), /more than 150,000,000 lines/],
  ['lines before the data', () => bomb('', 'words only\n', 1000), /first 20,000 lines/],
  [
    'unpacked bytes',
    () => bomb('a,b\n1,2\n3,4\n'.repeat(200), 'x', 4100),
    /unpacks to more than 4 GB/,
  ],
  ['a MAT variable', hugeMat, /more than|larger than|limit/],
  [
    'an MCAP chunk',
    () =>
      Buffer.concat([Buffer.from('\x89MCAP0\r\n\x06', 'latin1'), words(0, 1), Buffer.alloc(100)]),
    /ends before|limit/,
  ],
])('%s past the limit is refused within 1 GB of memory', ([, make, cause], context) => {
  const command = [
    process.execPath,
    join(ROOT, 'out/main/cli.js'),
    'info',
    scratchFile('log', make()),
  ];
  const { status, stderr } = spawnSync(
    needTool(context, 'prlimit'),
    ['--data=1000000000', ...command],
    { encoding: 'utf8' },
  );
  expect([status, stderr]).toEqual([1, expect.stringMatching(cause)]);
});
