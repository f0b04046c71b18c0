import type { Progress } from '#shared/api/bridge';

export type Report = (progress: Progress) => void;

/** Reports one step of a job, which takes the share of it from `from` to `to`. */
export function step(report: Report, label: string, from = 0, to = 1): (done: number) => void {
  return (done) => report({ label, done: from + done * (to - from) });
}
