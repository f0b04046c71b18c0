<script lang="ts">
  import { formatNumber, formatShort, formatUnit } from '#shared/base/format';
  import { describeAxis, VERDICT_MARKS } from '#shared/estimation/design/describe-design';
  import type { Sweep, SweepCell } from '#shared/estimation/design/sweep';
  import { saveBlob } from '../../api/download';
  import Facts, { type Fact } from '../../components/layout/Facts.svelte';

  const { sweep, onuse }: { sweep: Sweep; onuse: (cell: SweepCell) => void } = $props();
  const { x, y, cells, best } = $derived(sweep);
  const likeliest = $derived(cells.findIndex((cell) => cell.x === best?.x && cell.y === best.y));
  let picked = $derived(Math.max(0, likeliest));
  const group = $props.id();
  const cell = $derived(cells[picked]);
  const seen = $derived(
    Object.entries(VERDICT_MARKS).filter(([verdict]) =>
      cells.some((each) => each.verdict === verdict),
    ),
  );
  const facts = $derived<Fact[]>([
    ['Across, up', [cell.x, cell.y].map((value) => formatShort(value, 3)).join(', ')],
    ['As variances', [cell.x, cell.y].map((value) => formatShort(value ** 2, 2)).join(', ')],
    ['Mean NIS', formatNumber(cell.nis)],
    ['Log-likelihood', formatNumber(cell.logLikelihood, 5)],
    ...cell.states.flatMap(({ name, unit, final, rmse }): Fact[] => [
      [`Final ${name}`, `${formatNumber(final)} ${formatUnit(unit)}`],
      ...(rmse === null
        ? []
        : [[`RMSE of ${name}`, `${formatNumber(rmse)} ${formatUnit(unit)}`] as Fact]),
    ]),
  ]);
</script>

<section class="card" aria-label="Sweep map">
  <div class="stack grow">
    <div
      class="map small"
      role="radiogroup"
      aria-label="Cells"
      style:grid-template-rows="repeat({y.values.length}, minmax(20px, 1fr)) auto"
      style:grid-template-columns="auto auto repeat({x.values.length}, minmax(0, 1fr))"
    >
      <span class="muted up" style:grid-row="span {y.values.length}">{describeAxis(y)}</span>
      {#each [...y.values.entries()].reverse() as [row, up] (row)}
        <span class="muted tick">{formatShort(up, 2)}</span>
        {#each x.values as across, column (column)}
          {@const index = row * x.values.length + column}
          {@const { verdict } = cells[index]}
          <label class={verdict}>
            <input
              type="radio"
              name={group}
              aria-label="{formatShort(across, 2)} across, {formatShort(up, 2)} up: {verdict}"
              value={index}
              bind:group={picked}
            />
            {VERDICT_MARKS[verdict]}{index === likeliest ? ' ★' : ''}
          </label>
        {/each}
      {/each}
      <span></span><span></span>
      {#each x.values as across, column (column)}
        <span class="muted below">
          {column % Math.ceil(x.values.length / 11) === 0 ? formatShort(across, 2) : ''}
        </span>
      {/each}
    </div>
    <p class="muted small below">{describeAxis(x)}</p>
    <div class="row small">
      {#each seen as [verdict, mark] (verdict)}<span>
          <span class="swatch {verdict}">{mark}</span>
          {verdict}
        </span>{/each}
      <span class="grow">★ most likely</span>
      <button
        class="quiet"
        onclick={() => saveBlob([JSON.stringify(sweep, null, 2)], 'sweep', 'json')}
      >
        JSON
      </button>
    </div>
  </div>
  <div class="stack small detail">
    <p>{cell.message}</p>
    <Facts {facts} />
    <button onclick={() => onuse(cell)}>Use these noises</button>
  </div>
</section>

<style>
  section {
    display: flex;
    flex: 1 0 auto;
    gap: 18px;
  }

  .map {
    display: grid;
    flex: 1;
    gap: 2px;
  }

  .up {
    text-align: center;
    rotate: 180deg;
    writing-mode: vertical-rl;
    contain: inline-size;
  }

  .tick {
    align-self: center;
    padding: 0 4px;
    text-align: right;
  }

  .below {
    text-align: center;
    white-space: nowrap;
  }

  label,
  .swatch {
    position: relative;
    align-items: center;
    justify-content: center;
    border-radius: 3px;
    background: color-mix(in srgb, var(--tone, var(--muted)) 38%, var(--panel));
    color: var(--ink);
  }

  .swatch {
    display: inline-flex;
    width: 20px;
  }

  input {
    position: absolute;
    inset: 0;
    width: 100%;
    height: 100%;
    margin: 0;
    border-radius: 3px;
    appearance: none;
    cursor: pointer;
  }

  input:checked {
    box-shadow: 0 0 0 2px var(--ink);
  }

  .consistent {
    --tone: var(--series-2);
  }

  .underconfident {
    --tone: var(--series-0);
  }

  .sluggish {
    --tone: var(--series-3);
  }

  .overconfident {
    --tone: var(--series-4);
  }

  .detail {
    width: 240px;
  }
</style>
