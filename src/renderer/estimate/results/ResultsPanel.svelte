<script lang="ts">
  import { PANELS, type Panel } from '#shared/estimation/plots/panels';
  import Tabs from '../../components/controls/Tabs.svelte';
  import Empty from '../../components/layout/Empty.svelte';
  import Notice from '../../components/problems/Notice.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import Plot from '../../plot/Plot.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { runMending } from '../mending';
  import HeldPlots from './HeldPlots.svelte';
  import Player from './Player.svelte';
  import { whitenessPlots } from './whiteness-plots';

  const { outdated }: { outdated: boolean } = $props();
  const { result, running } = $derived(estimate);
  let panel = $state<Panel>('Estimates');
  let timeS = $derived(result?.report.span[0] ?? 0);
  const drawn = $derived(result?.report.drawn && (panel === 'Estimates' || panel === 'Errors'));
</script>

{#if result}
  {@const { report } = result}
  {#if outdated && !running.busy}
    <Notice level="warning" text="The setup has changed since this run.">
      <button onclick={() => estimate.run()}>Run again</button>
    </Notice>
  {/if}
  <div class="row">
    <Tabs label="Plots" options={PANELS} bind:value={panel} />
    {#if report.simulated}<span class="tag">simulated</span>{/if}
  </div>
  <Problems problems={report.problems} mending={runMending} />
  {#if drawn}<Player
      result={result.id}
      labels={report.runs.map(({ label }) => label)}
      span={report.span}
      bind:timeS
    />{/if}
  <HeldPlots
    result={result.id}
    {panel}
    whole={report.span}
    timeS={drawn ? timeS : undefined}
    oncursor={(at) => (timeS = at)}
  >
    {#snippet empty()}
      {#if panel === 'Errors'}
        <Empty
          title="These data have no truth"
          text="Errors need a column such as true_angle, which a simulation has. Without one, judge a filter by its innovations."
        />
      {:else}
        <Empty title="No measurement is used" text="Switch one on under Setup." />
      {/if}
    {/snippet}
  </HeldPlots>
  {#if panel === 'Consistency'}
    {#each whitenessPlots(report.runs) as spec (spec.title)}<Plot {spec} />{/each}
  {/if}
{:else if !running.busy}
  <Empty
    title="Nothing has run yet"
    text="Choose a model and its data, check the setup, and run the filters. A simulation needs no hardware."
  >
    <button disabled={!estimate.model} onclick={() => estimate.run()}>Run them now</button>
  </Empty>
{/if}
