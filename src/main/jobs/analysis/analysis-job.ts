import { analyse } from '#shared/analysis/analyse';
import type { Analysis, Run } from '#shared/analysis/analysis';
import type { AnalysisRequest } from '#shared/analysis/requests';
import { InputError } from '#shared/base/problems/input-error';
import { toDataset } from '#shared/data/reading/to-dataset';
import { TextParser } from '#shared/data/stream/text-parser';
import { TableBuilder } from '#shared/data/table/table-builder';
import type { Profile } from '#shared/profile/profile';
import { loadData, runOrigin, type DataRequest } from '../data/load-data';
import { step, type Report } from '../progress';

/** A recording or file, or a table that was typed. */
export type AnalysisData = DataRequest | { table: string; simulated?: boolean };

interface AnalysisInput {
  data: AnalysisData[];
  still?: AnalysisData;
  profile?: Profile;
  request: AnalysisRequest;
}

function typedRun(text: string, simulated = false): Run {
  const builder = new TableBuilder();
  const parser = new TextParser(builder);
  parser.push(`${text}\n`);
  parser.end();
  if (!parser.source) throw new InputError('noRows', 'The table has no rows of numbers yet.');
  const dataset = toDataset(builder.table(parser.source, parser.rejected), { time: null });
  return {
    dataset,
    origin: {
      name: 'a typed table',
      simulated,
      rows: dataset.rows,
      durationS: 0,
      span: {},
      settings: {},
    },
  };
}

export async function characterise(
  { data, still, profile, request }: AnalysisInput,
  report: Report,
): Promise<Analysis> {
  // A calibration starts from the raw readings, whatever has been applied to them before.
  const raw = request.method !== 'bode' && request.method !== 'drive';
  const load = async (source: AnalysisData): Promise<Run> => {
    if ('table' in source) return typedRun(source.table, source.simulated);
    const options = { ...source.options, ...(raw && { corrections: [] }) };
    // A reference that rises evenly could otherwise be taken for the time.
    const timeless =
      ['curve', 'flex'].includes(request.method) &&
      !source.options?.time &&
      source.span?.fromS === undefined &&
      source.span?.toS === undefined;
    const loaded = await loadData(
      { ...source, options: { ...options, timeless } },
      step(report, 'Reading', 0, 0.5),
    );
    return { dataset: loaded.dataset, origin: runOrigin(loaded, source) };
  };
  const runs: Run[] = [];
  for (const source of data) runs.push(await load(source));
  const given = {
    runs,
    still: still && (await load(still)),
    profile,
    date: new Date().toISOString(),
  };
  report({ label: 'Fitting', done: 0.5 });
  return analyse(given, request);
}
