<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import { describeSensors } from '#shared/estimation/runs/describe-run';
  import Tabs from '../components/controls/Tabs.svelte';
  import Facts from '../components/layout/Facts.svelte';
  import View from '../components/layout/View.svelte';
  import Notice from '../components/problems/Notice.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { estimate, TABS } from '../state/estimate.svelte';
  import { navigation } from '../state/navigation.svelte';
  import CodePanel from './design/CodePanel.svelte';
  import ComparePanel from './design/ComparePanel.svelte';
  import SteadyPanel from './design/SteadyPanel.svelte';
  import SweepPanel from './design/SweepPanel.svelte';
  import TunePanel from './design/TunePanel.svelte';
  import { runMending } from './mending';
  import Gallery from './models/Gallery.svelte';
  import ModelEditor from './models/ModelEditor.svelte';
  import ResultsPanel from './results/ResultsPanel.svelte';
  import RunCard from './results/RunCard.svelte';
  import SaveResult from './results/SaveResult.svelte';
  import DataFields from './setup/DataFields.svelte';
  import FilterList from './setup/FilterList.svelte';
  import ModelSelect from './setup/ModelSelect.svelte';
  import SavedSetups from './setup/SavedSetups.svelte';
  import SetupPanel from './setup/SetupPanel.svelte';

  const { result, tab, running, entry, model, choices } = $derived(estimate);
  const outdated = $derived(result?.key !== estimate.runKey);
  const visible = $derived(navigation.view === 'estimate' && !estimate.orienting);
  let previewed = '';

  $effect(() => {
    if (!visible || !model || estimate.key === previewed) return;
    previewed = estimate.key;
    void untrack(() => estimate.refreshPreview());
  });
</script>

<View title="Estimate" results={tab === 'Results' && result ? results : undefined}>
  {#snippet inputs()}
    <ModelSelect />
    <DataFields />
    <FilterList />
  {/snippet}
  {#snippet start()}
    <SavedSetups />
    <button
      class:primary={outdated}
      disabled={!model || choices.filters.length === 0 || running.busy}
      onclick={() => estimate.run()}
    >
      <Play />Run the filters
    </button>
  {/snippet}

  <Tabs label="Part" options={TABS} bind:value={estimate.tab} />
  <TaskStatus task={running} mending={runMending} />
  {#if estimate.dropped.length > 0}
    <Notice
      level="note"
      text="The model no longer has {estimate.dropped.join(
        ' or ',
      )}, so what you had set for that is dropped."
    />
  {/if}
  {#if entry?.problem && tab !== 'Equations'}
    <Notice level="error" text="The model has a mistake. {entry.problem.message}">
      <button onclick={() => (estimate.tab = 'Equations')}>Edit the model</button>
    </Notice>
  {/if}
  {#if tab === 'Gallery'}<Gallery />{/if}
  <!-- Hidden, not removed, so that leaving a tab loses nothing. -->
  {#key choices.model}
    <div class="panel" hidden={tab !== 'Setup' || !model}><SetupPanel /></div>
    <div class="panel" hidden={tab !== 'Results'}><ResultsPanel {outdated} /></div>
    <div class="panel" hidden={tab !== 'Tune' || !model}><TunePanel /></div>
    <div class="panel" hidden={tab !== 'Sweep' || !model}><SweepPanel /></div>
    <div class="panel" hidden={tab !== 'Compare' || !model}><ComparePanel /></div>
    <div class="panel" hidden={tab !== 'Steady state' || !model}>
      <SteadyPanel visible={visible && tab === 'Steady state' && !!model} />
    </div>
    <div class="panel" hidden={tab !== 'C code' || !model}>
      <CodePanel visible={visible && tab === 'C code' && !!model} />
    </div>
  {/key}
  {#if tab === 'Equations' && entry}{#key entry.id}<ModelEditor {entry} />{/key}{/if}

  {#snippet next()}
    {#if result}<SaveResult
        result={result.id}
        labels={result.report.runs.map(({ label }) => label)}
        primary={!outdated}
      />{/if}
  {/snippet}
</View>

{#snippet results()}
  {#each result?.report.runs ?? [] as run, index (index)}<RunCard {run} {index} />{/each}
  <div class="small"><Facts facts={describeSensors(result?.report.sensors ?? [])} /></div>
{/snippet}

<style>
  .panel {
    display: contents;
  }
</style>
