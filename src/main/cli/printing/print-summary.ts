import type { Problem } from '#shared/base/problems/problem';
import type { DataRequest } from '../../jobs/data/load-data';
import { describeSummary } from './describe-summary';
import { printResult, runWithProgress, type OutputFlags } from './output';

/** What a recording or file holds, which is also how a command that makes a recording ends. */
export async function printSummary(
  data: DataRequest,
  flags: OutputFlags,
  further: Problem[] = [],
): Promise<void> {
  const summary = await runWithProgress('info', data);
  printResult({ ...summary, problems: [...summary.problems, ...further] }, flags, describeSummary);
}
