<script lang="ts">
  import type { PlotSpec } from '#shared/base/plot/plot-spec';
  import { parseWhole } from '#shared/base/units/parse-value';
  import type { Comparison } from '#shared/estimation/design/compare';
  import { comparisonTable } from '#shared/estimation/design/describe-design';
  import { MOST_RUNS } from '#shared/estimation/filters/filter-settings';
  import { call } from '../../api/client';
  import { saveBlob } from '../../api/download';
  import { Task } from '../../api/task.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import TextTable from '../../components/layout/TextTable.svelte';
  import Notice from '../../components/problems/Notice.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import Plot from '../../plot/Plot.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { modelMending } from '../mending';

  const DEFAULT_RUNS = 10;

  const task = new Task();
  let runs = $state<number>();
  let answer = $state.raw<{ key: string; comparison: Comparison } | null>(null);
  const { data, filters } = $derived(estimate.choices);

  async function compare(): Promise<void> {
    const { choices, scoreFromS, runKey: key } = estimate;
    const comparison = await task.run('Comparing', (job) =>
      call('estimate.compare', { choices, runs: runs ?? DEFAULT_RUNS, scoreFromS, job }),
    );
    if (comparison) answer = { key, comparison };
  }

  const mending = modelMending(compare);

  function plotsOf({ seeds, filters: compared }: Comparison): PlotSpec[] {
    return compared[0].states.flatMap(({ name, unit, rmse }, i): PlotSpec[] => {
      const series = compared.map(({ label, states }, colour) => ({
        label,
        colour,
        values: states[i].rmseByRun,
      }));
      const x = { label: 'Seed', unit: null, values: seeds };
      return rmse && seeds.length > 1
        ? [
            {
              title: `RMSE of ${name} in each run`,
              x,
              y: { label: 'RMSE', unit, log: true },
              series,
            },
          ]
        : [];
    });
  }
</script>

<div class="row top">
  <div class="grow">
    <h2>Compare the filters</h2>
    <p class="muted">
      Simulates the scenario again and again with the next seed, and starts every filter off by a
      draw of its initial σ.
    </p>
  </div>
  <div class="runs">
    <ValueField
      label="Runs"
      placeholder={String(DEFAULT_RUNS)}
      value={runs}
      parse={(text) => parseWhole(text, 1, MOST_RUNS)}
      onchange={(value) => (runs = value)}
    />
  </div>
  <button disabled={data !== null || filters.length === 0 || task.busy} onclick={compare}>
    Run the comparison
  </button>
</div>
{#if data !== null}
  <Notice
    level="note"
    text="A comparison needs many runs with a known truth, so it works on simulations."
  >
    <button onclick={() => estimate.chooseData(null)}>Use a simulation</button>
  </Notice>
{/if}
<TaskStatus {task} {mending} />
{#if answer}
  {@const { comparison, key } = answer}
  {#if key !== estimate.runKey}<Notice
      level="warning"
      text="The setup has changed since this comparison."
    />{/if}
  <Problems problems={comparison.problems} {mending} />
  <section class="card" aria-label="Comparison">
    <div class="row">
      <span class="muted small grow">
        Means of {comparison.seeds.length} simulated runs, with 95 % intervals
      </span>
      <button
        class="quiet"
        onclick={() =>
          saveBlob(
            [JSON.stringify(comparison, null, 2)],
            `${estimate.choices.model} comparison`,
            'json',
          )}
      >
        JSON
      </button>
    </div>
    <TextTable rows={comparisonTable(comparison)} />
  </section>
  {#each plotsOf(comparison) as spec (spec.title)}<Plot {spec} />{/each}
{/if}

<style>
  .top {
    align-items: end;
  }

  .runs {
    width: 70px;
  }
</style>
