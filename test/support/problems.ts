import { describeProblem } from '#main/cli/printing/remedy-flags';
import { problemOf } from '#shared/base/problems/input-error';

/** Problems as the command line words them. */
export const said = (problems) => problems.map(describeProblem);

/** The problem that some work is refused with. */
export async function refusalOf(work) {
  try {
    await work();
  } catch (error) {
    return problemOf(error);
  }
  throw new Error('It was not refused.');
}
