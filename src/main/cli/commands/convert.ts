import type { Command } from 'commander';
import { formatCount } from '#shared/units/format';
import { dataRequest, withDataOptions, type DataFlags } from '../data-options';
import {
  checkOutputFile,
  FORCE_OPTION,
  JSON_OPTION,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../output';

export function convert(program: Command): void {
  const command = program
    .command('convert')
    .description('write a recording or file as CSV, with time first')
    .argument('<data>', 'a recording or a text log')
    .requiredOption('--out <file>', 'a .csv file')
    .option('--si', 'convert to SI instead of keeping the stated units')
    .option('--fred', "write a log of FRED in its owners' form")
    .option(...FORCE_OPTION)
    .option(...JSON_OPTION);
  withDataOptions(command).action(
    async (
      path: string,
      flags: DataFlags & OutputFlags & { out: string; si?: boolean; fred?: boolean },
    ) => {
      const { out, si = false, fred } = flags;
      if (!/\.csv$/i.test(out)) command.error(`error: --out ${out} must end in .csv`);
      checkOutputFile(out, flags);
      const summary = await runWithProgress('convert', {
        data: dataRequest(path, flags),
        out,
        si,
        fred,
      });
      printResult(
        { ...summary, out },
        flags,
        ({ rows }) => `Wrote ${formatCount(rows, 'row')} to ${out}.`,
      );
    },
  );
}
