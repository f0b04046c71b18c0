import { columnsCsv, columnsTable, type TimedColumns } from '#shared/data/reading/columns';
import { newManifest, type Capture } from '#shared/data/recording-manifest';
import { writeWhole } from '../../files/write-whole';
import { RecordingWriter } from '../../library/recording/recording-writer';
import { step, type Report } from '../progress';

/** A CSV file, or a new recording. */
export type Destination = { file: string } | { folder: string; name: string; capture: Capture };

export async function saveColumns(
  { to, ...timed }: TimedColumns & { to: Destination },
  report: Report,
): Promise<void> {
  if ('file' in to) return writeWhole(to.file, columnsCsv(timed, step(report, 'Writing')));
  const writer = new RecordingWriter(to.folder, newManifest(to.name, to.capture));
  writer.manifest.durationS = timed.timeS[timed.timeS.length - 1] - timed.timeS[0];
  writer.appendRows(columnsTable(timed, 'computed'));
  await writer.close();
}
