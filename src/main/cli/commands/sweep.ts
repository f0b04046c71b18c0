import { InvalidArgumentError, type Command } from 'commander';
import { formatShort } from '#shared/base/format';
import { describeAxis, VERDICT_MARKS } from '#shared/estimation/design/describe-design';
import type { Sweep } from '#shared/estimation/design/sweep';
import {
  DEFAULT_AXES,
  MOST_SWEEP_STEPS,
  type SweepAxis,
} from '#shared/estimation/design/sweep-axes';
import { list, positive, wholeNumber } from '../options/option-values';
import { runsOneFilter, type RunFlags } from '../options/run-options';
import { printResult, runWithProgress, table } from '../printing/output';

type Flags = RunFlags & Partial<Record<'x' | 'y', SweepAxis>>;

function axis(text: string): SweepAxis {
  const [, names, from, to, count] = /^([^=]+)(?:=([^:]+):([^:]+)(?::([^:]+))?)?$/.exec(text) ?? [];
  if (!names) throw new InvalidArgumentError('Write it like omega=0.001:1:7.');
  return {
    ...DEFAULT_AXES.x,
    noises: list(names),
    ...(from && { from: positive()(from), to: positive()(to) }),
    ...(count && { count: wholeNumber(1, MOST_SWEEP_STEPS)(count) }),
  };
}

function describe({ x, y, cells, best }: Sweep): string {
  const rows = y.values.map((value, row) => [
    formatShort(value, 2),
    ...cells
      .slice(row * x.values.length, (row + 1) * x.values.length)
      .map(({ verdict }) => VERDICT_MARKS[verdict]),
  ]);
  const key = Object.entries(VERDICT_MARKS).flatMap(([verdict, mark]) => {
    const { length } = cells.filter((cell) => cell.verdict === verdict);
    return length > 0 ? `${mark} ${verdict} (${length})` : [];
  });
  return [
    `Across: ${describeAxis(x)}\nDown:   ${describeAxis(y)}`,
    table([['', ...x.values.map((value) => formatShort(value, 2))], ...rows.toReversed()]),
    key.join('   '),
    ...(best
      ? [
          `The data are most likely with ${formatShort(best.x, 2)} across and ${formatShort(best.y, 2)} down. ${best.message}`,
        ]
      : []),
  ].join('\n\n');
}

export function define(command: Command): void {
  command

    .option('--x <names=from:to:count>', 'by default, process=1e-5:1:11', axis)
    .option('--y <names=from:to:count>', 'by default, measurement=1e-5:1:11', axis);
  runsOneFilter(command, async (request, flags: Flags) => {
    const { x = DEFAULT_AXES.x, y = DEFAULT_AXES.y } = flags;
    printResult(await runWithProgress('sweep', { ...request, x, y }), flags, describe);
  });
}
