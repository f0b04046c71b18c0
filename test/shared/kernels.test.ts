/** Each piece of tuned code against its plain version. */
import { execFileSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import fc from 'fast-check';
import { expect, test, vi } from 'vitest';
import wabt from 'wabt';
import { countByte } from '#main/importers/count-rows';
import { plainKernel, simdKernel } from '#shared/analysis/noise/allan/allan-kernel';
import { allanVariance } from '#shared/analysis/noise/allan/allan-variance';
import { makeSeries } from '#shared/analysis/noise/allan/series';
import { analyseNoise } from '#shared/analysis/noise/analyse-noise';
import { gaussianSource } from '#shared/base/numerics/gaussian';
import { blockExtremes, envelope } from '#shared/data/dataset/envelope';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import { FusedFilter } from '#shared/estimation/filters/fused-filter';
import { ParticleMotion } from '#shared/estimation/filters/particle-motion';
import { ProcessModel } from '#shared/model/dynamics/process-model';
import { compile } from '#shared/model/equations/compile';
import { call, variable } from '#shared/model/equations/expression';
import { BUILT_IN_MODELS } from '#shared/model/files/built-in';
import { defaultScenario } from '#shared/model/files/scenario';
import { json, ROOT, scratchFile } from '../support/cli';
import { imuLog } from '../support/imu-log';
import { modelOf, prepare, run, simulated } from '../support/models';
import { datasetOf, parseTable, range, read, worstError } from '../support/tables';

test.each(['allan', 'rows'])('the assembled %s kernel is that of its source', async (name) => {
  const path = join(ROOT, 'resources/kernels', name);
  const { buffer } = (await wabt())
    .parseWat(`${name}.wat`, readFileSync(`${path}.wat`, 'utf8'))
    .toBinary({});
  await expect(`${JSON.stringify([...buffer])}\n`).toMatchFileSnapshot(`${path}.json`);
});

test('the SIMD sum equals the plain one, for any length, gap and cluster', () => {
  fc.assert(
    fc.property(
      fc.integer({ min: 2000, max: 40_000 }),
      fc.nat(999),
      fc.integer({ min: 1, max: 400 }),
      (rows, gap, m) => {
        const series = makeSeries(new Float64Array(rows).map(gaussianSource(rows)), 1, [gap], 3);
        const kernels = [simdKernel(rows + 1), plainKernel(new Float64Array(rows + 1))];
        expect(
          worstError(
            ...kernels.map((kernel) => allanVariance(series, [1, m], 'overlapping', kernel)),
          ),
        ).toBeLessThan(1e-12);
      },
    ),
    { numRuns: 30 },
  );
});

test('two threads find the noise that one does', async () => {
  const log = imuLog(20_000);
  const { channels } = await analyseNoise(read(log));
  expect((await json('allan', scratchFile('log', log))).channels).toEqual(
    JSON.parse(JSON.stringify(channels)),
  );
});

test('without WebAssembly a file gives the same curve', async () => {
  const path = scratchFile('log', imuLog(20_000));
  const plain = execFileSync(process.execPath, [
    '--no-expose-wasm',
    join(ROOT, 'out/main/cli.js'),
    'allan',
    path,
    '--json',
  ]);
  const curves = [JSON.parse(plain), await json('allan', path)].map(({ channels }) =>
    channels.flatMap(({ adev }) => adev),
  );
  expect(curves[0].length).toBeGreaterThan(100);
  expect(worstError(...curves)).toBeLessThan(1e-12);
});

test('rows that are scanned from bytes are those that are read line by line', () => {
  const number = fc.oneof(
    fc.integer(),
    fc.double({ min: -1e4, max: 1e4 }),
    fc.integer().map((n) => (n / 1e4).toFixed(4)),
  );
  const odd = fc.oneof(
    fc.constantFrom(
      '',
      ' ',
      '-',
      '-0',
      '1.',
      '.5',
      '+1',
      '--1',
      '1e',
      '1e999',
      '1.e3',
      '.',
      'e5',
      '-1E+2',
      '1234567890123456789012',
      '1-2',
      'nan',
      '# a',
    ),
    fc.string({ unit: fc.constantFrom(...'0123456789.,;-+e \t\r\n"'), maxLength: 5 }),
  );
  const cell = fc.oneof({ weight: 12, arbitrary: number }, odd);
  const rows = fc.array(fc.array(cell, { minLength: 3, maxLength: 3 }), {
    minLength: 60,
    maxLength: 90,
  });
  const style = fc.constantFrom([',', '.'], [', ', '.'], [';', ','], ['\t', '.'], [' ', '.']);
  fc.assert(
    fc.property(
      rows,
      style,
      fc.constantFrom('\n', '\r\n', ',\n'),
      fc.nat(),
      (cells, [delimiter, mark], end, cut) => {
        const lines = [['a', 'b', 'c'], ...range(310, (i) => [i, 0.5, -2]), ...cells];
        const text = lines
          .map((line) => line.join('|').replaceAll('.', mark).replaceAll('|', delimiter) + end)
          .join('')
          .slice(0, -2);
        const builder = new TableBuilder();
        const [parser, block] = [new TextParser(builder), vi.spyOn(builder, 'block')];
        for (const piece of [text.slice(0, cut % 5000), text.slice(cut % 5000)])
          parser.pushAscii({
            bytes: Buffer.from(piece),
            text: (start, stop) => piece.slice(start, stop),
          });
        parser.end();
        expect(builder.table(parser.source, parser.rejected)).toEqual(parseTable(text));
        if (delimiter === ',' && cut % 5000 < 2000) expect(block).toHaveBeenCalled();
      },
    ),
    { numRuns: Number(process.env.RUNS ?? 100) },
  );
});

test('a zoom through the levels of blocks equals one through the samples', () => {
  const dataset = datasetOf({ v: range(50_000, gaussianSource(1)).fill(NaN, 9000, 9900) }, 1);
  const blocks = [blockExtremes(dataset.channels[0].values)];
  fc.assert(
    fc.property(
      fc.nat(25_000),
      fc.integer({ min: 25_000, max: 50_000 }),
      fc.integer({ min: 1, max: 50 }),
      (fromS, toS, buckets) => {
        expect(envelope(dataset, { fromS, toS }, buckets, blocks)).toEqual(
          envelope(dataset, { fromS, toS }, buckets),
        );
      },
    ),
  );
});

test('a lone spike is drawn once, within a bucket of its time', () => {
  const rows = 20_000;
  fc.assert(
    fc.property(fc.nat(rows - 1), fc.integer({ min: 1, max: 900 }), (row, buckets) => {
      const dataset = datasetOf({ v: new Float64Array(rows).fill(1, row, row + 1) }, 1);
      const { x, values } = envelope(dataset, {}, buckets, [
        blockExtremes(dataset.channels[0].values),
      ]);
      const drawn = x.filter((_, i) => values[0][i] === 1);
      expect(drawn).toHaveLength(1);
      expect(Math.abs(drawn[0] - row)).toBeLessThan(rows / buckets);
    }),
  );
});

test('the series for small angles equals the sine and cosine to rounding', () => {
  const [both, out] = [
    compile(['sin', 'cos'].map((name) => call(name, variable('t')))),
    new Float64Array(2),
  ];
  for (const angle of range(2000, (i) => (i - 999.5) / 1000)) {
    both(out, out, out, angle);
    expect(worstError(out, [Math.sin(angle), Math.cos(angle)])).toBeLessThan(5e-16);
  }
});

function preparedRun(name, settings = {}) {
  const model = modelOf(name);
  const scenario = defaultScenario(model);
  return prepare(model, simulated(model, { scenario, durationS: 2 }), { scenario, ...settings });
}

test.each([
  ...[...BUILT_IN_MODELS.keys()].map((name) => [name, undefined, undefined]),
  ['fred', 'taylor2', 1],
  ['pendulum', 'taylor2', 1],
  ['segway', 'euler', 2],
])('the compiled filter of %s equals the plain one (%s, gate %s)', (name, discretization, gate) => {
  const prepared = preparedRun(name, { discretization });
  const numbers = () => {
    const { values, deviations, innovations, logLikelihood, nis } = run(prepared, {
      kind: 'ekf',
      smooth: true,
      gate,
    });
    return [
      ...values,
      ...deviations,
      ...innovations.gains.flat(),
      ...innovations.deviations,
      [logLikelihood, nis],
    ];
  };
  const fused = numbers();
  const suits = vi.spyOn(FusedFilter, 'suits').mockReturnValue(false);
  const plain = numbers();
  suits.mockRestore();
  plain.forEach((column, i) => {
    const size = column.reduce((most, value) => Math.max(most, Math.abs(value) || 0), 0);
    const apart = column.filter(
      (value, k) =>
        !Object.is(value, fused[i][k]) && !(Math.abs(value - fused[i][k]) <= 1e-8 * size),
    );
    expect([...apart]).toEqual([]);
  });
});

test('particles move in one loop as they do one by one, the fast ones too', () => {
  const { system } = preparedRun('segway');
  const { stepper } = new ProcessModel(system);
  const draw = gaussianSource(1);
  const points = Float64Array.from(range(400, (i) => draw() * (i % 28 === 3 ? 3000 : 1)));
  const inputs = Float64Array.from(range(100, draw));
  const expected = points.slice();
  for (const k of range(100))
    stepper.move(expected.subarray(4 * k, 4 * k + 4), inputs.subarray(k, k + 1), 0, 1e-3);
  new ParticleMotion(system, stepper).move(points, inputs, 0, 1e-3);
  expect([points, stepper.split]).toEqual([expected, true]);
});

test('line ends are counted four at a time as they are one by one', () => {
  fc.assert(
    fc.property(fc.array(fc.constantFrom(0, 9, 10, 11, 138, 255), { maxLength: 40 }), (bytes) => {
      expect(countByte(Buffer.from(bytes), 10)).toBe(bytes.filter((byte) => byte === 10).length);
    }),
  );
});
