import { maxBy } from '#shared/base/numerics/statistics';
import { recogniseFredTable } from '../devices/fred/fred-columns';
import { detectFredLink } from '../devices/fred/fred-link';
import { detectChecksummed } from '../text/checksummed-lines';
import { detectDelimited } from '../text/detect-delimited';
import { detectLabelled } from '../text/labelled-format';
import type { Detection, TextOptions } from '../text/line-format';
import { detectTagged } from '../text/tagged-lines';
import { detectTeleplot } from '../text/teleplot-lines';

type Detector = (lines: string[], options: TextOptions, live: boolean) => Detection | null;

/** Of two that read as many lines, the earlier wins: `ax: 1 ay: 2` also splits at its spaces. */
const DETECTORS: Detector[] = [
  detectFredLink,
  detectTeleplot,
  detectLabelled,
  detectTagged,
  (lines, options, live) => detectDelimited(lines, options, live, recogniseFredTable),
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
