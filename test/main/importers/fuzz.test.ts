/** Sound input, damaged at random. RUNS=20000 SEED=n makes a long run of it. */
import { readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test } from 'vitest';
import { InputError } from '#shared/base/problems/input-error';
import { summarise } from '#shared/data/summary/summary';
import { toDataset } from '#shared/data/reading/to-dataset';
import { parserFor } from '#shared/data/stream/parser-for';
import { TableBuilder } from '#shared/data/table/table-builder';
import { EXPORTERS } from '#shared/export/exporters';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import { readModel } from '#shared/model/files/read-model';
import { inScenario } from '#shared/model/files/scenario';
import { buildSystem } from '#shared/model/system/build-system';
import { MPU_9265 } from '#shared/profile/built-in';
import { readProfile } from '#shared/profile/read-profile';
import { deviceText } from '../../support/analyses';
import { fixture, json, scratch, scratchFile } from '../../support/cli';
import { ARDUPILOT_LOG, nmeaLog, ulogBytes, witMotionBytes } from '../../support/device-logs';
import { load } from '../../support/imported';
import { imuLog } from '../../support/imu-log';
import { range } from '../../support/tables';

const numRuns = Number(process.env.RUNS ?? 150);
const LONG_RUN = { timeout: 180_000 + 200 * numRuns };

const SPLINTERS = [
  '\n',
  '\r',
  ',',
  ';',
  '"',
  ':',
  '-',
  '.',
  'e',
  '0',
  '9e999',
  '[',
  '{',
  ' ',
  '*',
  '\0',
  'ÿÿÿ\x7f',
];
const piece = fc.oneof(
  fc.uint8Array({ maxLength: 4 }),
  fc.constantFrom(...SPLINTERS.map((text) => Buffer.from(text, 'latin1'))),
);

/** Each edit overwrites, inserts or cuts out. */
function damaged(sample) {
  const place = fc.noBias(fc.nat(sample.length));
  const edit = fc.tuple(place, fc.oneof(fc.constant(null), fc.nat(3), fc.nat(200)), piece);
  return fc
    .array(edit, { minLength: 1, maxLength: 4 })
    .map((edits) =>
      edits.reduce(
        (bytes, [at, cut, put]) =>
          Buffer.concat([bytes.subarray(0, at), put, bytes.subarray(at + (cut ?? put.length))]),
        Buffer.from(sample),
      ),
    );
}

/** The result, or else the refusal, which must be one meant for the user. */
async function outcome(work) {
  try {
    return await work();
  } catch (error) {
    expect(error, error.stack).toBeInstanceOf(InputError);
    return error.message;
  }
}

function parse(pieces, options) {
  const builder = new TableBuilder();
  const parser = parserFor(builder, options);
  for (const bytes of pieces) parser.push(bytes, NaN);
  parser.end();
  return parser.source && builder.table(parser.source, parser.rejected);
}

const FRAMES = Buffer.concat(
  range(60, (i) => Buffer.from([0xaa, 0x55, i, 0, 3 * i, 0xaa, i ^ (3 * i) ^ 0xaa])),
);
const STREAMS = [
  ['delimited text', imuLog(40), {}],
  [
    'decimal commas',
    imuLog(40).replaceAll(',', ';').replaceAll('.', ',').replaceAll('\n', '\r\n'),
    {},
  ],
  ['labelled text', range(40, (i) => `ax:${i / 8} ay:${-i} °C\n`).join(''), {}],
  ['Teleplot lines', range(40, (i) => `>a:${10 * i}:${i / 8}\n>b:${10 * i}:${i}\n`).join(''), {}],
  ['Teleplot points', range(20, (i) => `>a:${20 * i}:${i / 8};${20 * i + 10}:${i}\n`).join(''), {}],
  ['JSON lines', range(40, (i) => `{"ms": ${10 * i}, "a": [${i / 8}, ${-i}]}\n`).join(''), {}],
  ['blocks', range(20, (i) => `Acc:\n X = ${i / 8}\nGyro:\n X = ${50 - i}\n\n`).join(''), {}],
  ['NMEA sentences', nmeaLog(15), {}],
  ["FRED's estimates", deviceText('fred', 1, 2), {}],
  ["FRED's runs", deviceText('fred-runs').slice(0, 3000), {}],
  ['frames', FRAMES, { frame: 'AA55 le n:u16 x:i16 xor8' }],
];

test.for(STREAMS)(
  'damaged %s read the same however the bytes are split, and hold no number that was not sent',
  LONG_RUN,
  async ([, sample, options]) => {
    const cuts = fc.array(fc.noBias(fc.nat(sample.length)), { maxLength: 40 });
    await fc.assert(
      fc.asyncProperty(damaged(Buffer.from(sample)), cuts, async (bytes, places) => {
        const edges = [0, ...places.sort((a, b) => a - b)];
        const pieces = edges.map((start, i) => bytes.subarray(start, edges[i + 1]));
        const table = await outcome(() => parse([bytes], options));
        expect(await outcome(() => parse(pieces, options))).toEqual(table);
        if (!table?.rows) return;
        await outcome(() => summarise(toDataset(table)));
        if (options.frame) return;
        const tokens = [
          ...bytes.toString().matchAll(/(?<!\d)(?=((?:\d+[.,]?\d*|[.,]\d+)(?:e[+-]?\d+)?))/gi),
        ];
        const sent = new Set(
          tokens.flatMap(([, token]) => [parseFloat(token), Number(token.replace(',', '.'))]),
        );
        // FRED's link has no clock of its own, so its times are worked out.
        const plain = table.values.filter((_, i) => {
          const { kind, header } = table.source.columns[i];
          return kind === 'number' && !/^(?:attempt|t \(s\))$/.test(header);
        });
        expect(
          plain.flatMap((column) =>
            [...column].filter((value) => value && !sent.has(Math.abs(value))),
          ),
        ).toEqual([]);
      }),
      { numRuns },
    );
  },
);

test.for(['fred', 'pendulum', 'single-track'])(
  'a damaged model %s is built or refused',
  LONG_RUN,
  async (name) => {
    expect.hasAssertions();
    await fc.assert(
      fc.asyncProperty(damaged(Buffer.from(BUILT_IN_MODELS.get(name))), async (bytes) => {
        await outcome(() =>
          buildSystem(inScenario(readModel({ fileName: 'm', text: String(bytes) }))),
        );
      }),
      { numRuns },
    );
  },
);

test.for(['json', 'openvins'])(
  'a damaged %s profile is exported with true numbers, or refused',
  LONG_RUN,
  async (format) => {
    await fc.assert(
      fc.asyncProperty(
        damaged(Buffer.from(EXPORTERS[format].write(MPU_9265, {}).text)),
        async (bytes) => {
          for (const { write } of Object.values(EXPORTERS)) {
            const text = await outcome(() => write(readProfile(String(bytes), 'p'), {}).text);
            expect(text.replace(/received \w+/, '')).not.toMatch(/NaN|Infinity|undefined/);
          }
        },
      ),
      { numRuns },
    );
  },
);

const converted = (extension) => async () => {
  const out = join(scratch(), `a.${extension}`);
  await json('convert', scratchFile('log', imuLog(20)), '--out', out);
  return out;
};
const copied = (name) => () => scratchFile('log', readFileSync(fixture(name)));

test.for([
  ['MAT', copied('mat/mixed.mat'), 20],
  ['compressed MAT', copied('mat/mixed-compressed.mat'), 20],
  ['MAT v7.3', copied('arrays/v7.3.mat'), 50],
  ['npy', copied('arrays/records.npy'), 50],
  ['npz', copied('arrays/with-rate.npz'), 50],
  ['xlsx', copied('workbooks/no-header.xlsx'), 20],
  ['MCAP', converted('mcap'), 20],
  ['Arrow', converted('arrow'), 20],
  ['ULog', () => scratchFile('log', ulogBytes()), 50],
  ['ArduPilot', () => scratchFile('log', ARDUPILOT_LOG), 50],
  ['WitMotion', () => scratchFile('log', witMotionBytes(20)), 20],
])('a damaged %s file is read or refused', LONG_RUN, async ([, make, rows]) => {
  const path = await make();
  expect((await load(path)).rows).toBe(rows);
  await fc.assert(
    fc.asyncProperty(damaged(readFileSync(path)), async (bytes) => {
      writeFileSync(path, bytes);
      await outcome(async () => summarise(await load(path)));
    }),
    { numRuns },
  );
});
