import { detectFredLink } from '../fred/fred-link';
import { maxBy } from '../numerics/statistics';
import { detectChecksummed } from './checksummed-lines';
import { detectDelimited } from './detect-delimited';
import { detectLabelled } from './labelled-format';
import type { Detection, TextOptions } from './line-format';
import { detectTagged } from './tagged-lines';
import { detectTeleplot } from './teleplot-lines';

type Detector = (lines: string[], options: TextOptions, live: boolean) => Detection | null;

/** Of two that read as many lines, the earlier wins: `ax: 1 ay: 2` also splits at its spaces. */
const DETECTORS: Detector[] = [
  detectFredLink,
  detectTeleplot,
  detectLabelled,
  detectTagged,
  detectDelimited,
];

function detectPlain(lines: string[], options: TextOptions, live: boolean): Detection | null {
  const found = DETECTORS.flatMap((detect) => detect(lines, options, live) ?? []);
  const most = maxBy(found, (detection) => detection.lines)?.lines ?? 0;
  return found.find((detection) => detection.lines >= 0.8 * most) ?? null;
}

/** The format that reads most of a sample of lines, none of them blank. */
export const detectFormat: Detector = (lines, options, live) =>
  detectChecksummed(lines, (bodies) => detectPlain(bodies, options, live)) ??
  detectPlain(lines, options, live);
