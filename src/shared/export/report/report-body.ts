import { formatCount, formatDuration, formatShort } from '#shared/base/format';
import { InputError } from '#shared/base/problems/input-error';
import { describeResults, type DescribedResult } from '#shared/profile/describe-results';
import { problemsOf, type Origin } from '#shared/profile/origin';
import type { Profile } from '#shared/profile/profile';
import type { StoredFilter } from '#shared/profile/results';
import { describeOrigins } from '../provenance';
import { FILTER_MATRICES } from '../sections';
import { html, type Html } from './html';
import { noiseSection } from './noise-section';
import { factList, figures, table, warningList } from './parts';

const TRIAD = 'corrected = matrix · (raw − bias)';
const EQUATIONS = {
  accel: TRIAD,
  gyro: TRIAD,
  mag: TRIAD,
  thermal: 'corrected = raw − c₁·(T − T₀) − c₂·(T − T₀)² − …',
  flex: 'angle = sign · ((R − offset)/gain − mount)',
  curve: null,
  responses: null,
  drive: 'M·dv/dt = η·V − b·v,  τ = M/b',
  filters: 'x ← F·x + G·u,  then  x ← x + gain·(z − H·x)',
};

function matrices(filter: StoredFilter): Html[] {
  return FILTER_MATRICES.flatMap(([name, remark, down, across]) => {
    const rows = filter[name]?.map((row, i) => [
      filter[down][i]?.name,
      ...row.map((value) => formatShort(value, 5)),
    ]);
    if (!rows || rows.length * filter[across].length === 0) return [];
    const caption = `${name[0].toUpperCase()}${name.slice(1)}, ${remark}.`;
    return table([['', ...filter[across].map((signal) => signal.name)], ...rows], caption);
  });
}

function resultSection(
  result: DescribedResult,
  { calibrations = [], filters = [] }: Profile,
): Html {
  const { part, index, title, facts, evidence } = result;
  const equation = EQUATIONS[part === 'calibrations' ? calibrations[index].correction.kind : part];
  return html`<section>
    <h2>${title}</h2>
    <p>Method and origin: ${describeOrigins([result])[0]}.</p>
    ${equation && html`<p class="equation">${equation}</p>`}
    ${factList(evidence?.facts.length ? evidence.facts : facts)}
    ${evidence?.tables.map((rows) => table(rows))}
    ${part === 'filters' && html`<div class="matrices">${matrices(filters[index])}</div>`}
    ${warningList(problemsOf([result]))} ${figures(evidence?.plots ?? [])}
  </section>`;
}

function dataSection(origins: Origin[]): Html | false {
  const rows = origins.flatMap(({ runs, date }) =>
    runs.map(({ name, simulated, rows: count, durationS, span: { fromS, toS } }) => [
      `${name}${simulated ? ' (simulated)' : ''}`,
      formatCount(count),
      durationS > 0 ? formatDuration(durationS) : '–',
      fromS === undefined && toS === undefined
        ? 'all'
        : `${formatShort(fromS ?? 0, 6)} s to ${toS === undefined ? 'the end' : `${formatShort(toS, 6)} s`}`,
      date?.slice(0, 10) ?? '',
    ]),
  );
  const distinct = [...new Map(rows.map((row) => [row.join('\n'), row])).values()];
  return (
    rows.length > 0 &&
    html`<section>
      <h2>Data</h2>
      ${table([['Record', 'Rows', 'Length', 'Span used', 'Analysed on'], ...distinct], 'The records that these results come from.')}
    </section>`
  );
}

export function reportBody(profile: Profile): Html {
  const { name, notes, noise } = profile;
  const results = describeResults(profile);
  const origins = [...noise, ...results].map(({ origin }) => origin);
  if (origins.length === 0) throw new InputError('notInProfile', `The profile "${name}" is empty.`);
  const date = origins
    .flatMap((origin) => origin.date?.slice(0, 10) ?? [])
    .sort()
    .at(-1);
  const simulated = origins.some(({ runs }) => runs.some((run) => run.simulated));
  return html`<article>
    <h1>${name}</h1>
    <p class="subtitle">
      Sensor report${date && `, ${date}`} · made with
      Sensorbench${simulated && ' · includes simulated data'}
    </p>
    ${notes && html`<p class="notes">${notes}</p>`} ${noise.length > 0 && noiseSection(noise)}
    ${results.map((result) => resultSection(result, profile))} ${dataSection(origins)}
  </article>`;
}
