import { formatCount } from '#shared/base/format';
import { warning, type Problem } from '#shared/base/problems/problem';
import type { Dataset } from '#shared/data/dataset/dataset';
import { fileError } from '../../files/file-errors';
import { followRecording, type Followed } from '../../library/recording/follow-recording';
import type { Report } from '../progress';

export interface LiveWork<Result> {
  add(rows: Dataset): void | Promise<void>;
  /** `ended`: no more rows will come. */
  result(ended: boolean): Result | Promise<Result>;
}

/** A result is made anew only after this many times as long as the last took, so that a small computer keeps up. */
const REST_PER_RESULT = 8;

/** `begin` is called again whenever the recording is to be read differently. */
export async function follow<Result extends { problems: Problem[] }>(
  followed: Followed,
  report: Report,
  begin: () => LiveWork<Result>,
): Promise<Result> {
  let work = begin();
  let [fresh, dueMs, gaps] = [false, 0, 0];
  const resultOf = async (ended: boolean): Promise<Result> => {
    const result = await work.result(ended);
    const told =
      gaps > 0 ? [warning('gaps', `The recording has ${formatCount(gaps, 'gap')}.`)] : [];
    return { ...result, problems: [...result.problems, ...told] };
  };
  try {
    for await (const arrival of followRecording(followed)) {
      if (arrival === 'again') [work, fresh, dueMs, gaps] = [begin(), false, 0, 0];
      else if (arrival !== 'caught up') {
        await work.add(arrival);
        gaps += arrival.timeline?.breaks.length ?? 0;
        fresh = true;
      } else if (fresh && performance.now() >= dueMs) {
        const { active } = performance.eventLoopUtilization();
        report({ label: 'Following', done: 0, soFar: await resultOf(false) });
        const busyMs = performance.eventLoopUtilization().active - active;
        [fresh, dueMs] = [false, performance.now() + REST_PER_RESULT * busyMs];
      }
    }
    return await resultOf(true);
  } catch (error) {
    throw fileError(error, 'use', (error as NodeJS.ErrnoException).path ?? followed.folder);
  }
}
