import { extname } from 'node:path';
import type { Command } from 'commander';
import { formatCount } from '#shared/base/format';
import { extensionOf, SAVE_FORMATS } from '#shared/data/dataset/save-formats';
import { dataRequest, withDataOptions, type DataFlags } from '../options/data-options';
import {
  checkOutputFile,
  printResult,
  runWithProgress,
  type OutputFlags,
} from '../printing/output';

export function define(command: Command): void {
  command
    .argument('<data...>', 'a recording or a log; several logs are joined')
    .requiredOption('--out <file>', 'a .csv, .mcap or .arrow file')
    .option('--si', 'convert to SI instead of keeping the stated units')
    .option('--fred', "write a log of FRED in its owners' form");
  withDataOptions(command).action(
    async (
      [path, ...joined]: string[],
      flags: DataFlags & OutputFlags & { out: string; si?: boolean; fred?: boolean },
    ) => {
      const { out, si = false, fred } = flags;
      const formats = SAVE_FORMATS.filter((each) => (each === 'fred') === Boolean(fred));
      const endings = formats.map((each) => `.${extensionOf(each)}`);
      const format =
        formats[endings.indexOf(extname(out).toLowerCase())] ??
        command.error(`error: --out ${out} must end in ${endings.join(' or ')}`);
      checkOutputFile(out, flags);
      const summary = await runWithProgress('convert', {
        data: { ...dataRequest(path, flags), joined },
        out,
        si,
        format,
      });
      printResult(
        { ...summary, out },
        flags,
        ({ rows }) => `Wrote ${formatCount(rows, 'row')} to ${out}.`,
      );
    },
  );
}
