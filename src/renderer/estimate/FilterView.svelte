<script lang="ts">
  import Play from '@lucide/svelte/icons/play';
  import { untrack } from 'svelte';
  import { describeSensors } from '#shared/estimation/describe-run';
  import Facts from '../components/Facts.svelte';
  import Notice from '../components/Notice.svelte';
  import Tabs from '../components/Tabs.svelte';
  import TaskStatus from '../components/TaskStatus.svelte';
  import View from '../components/View.svelte';
  import { navigation } from '../state/navigation.svelte';
  import CodePanel from './CodePanel.svelte';
  import ComparePanel from './ComparePanel.svelte';
  import DataFields from './DataFields.svelte';
  import { estimate, TABS } from './estimate.svelte';
  import FilterList from './FilterList.svelte';
  import Gallery from './Gallery.svelte';
  import ModelEditor from './ModelEditor.svelte';
  import ModelSelect from './ModelSelect.svelte';
  import ResultsPanel from './ResultsPanel.svelte';
  import RunCard from './RunCard.svelte';
  import SavedSetups from './SavedSetups.svelte';
  import SaveResult from './SaveResult.svelte';
  import SetupPanel from './SetupPanel.svelte';
  import SteadyPanel from './SteadyPanel.svelte';
  import SweepPanel from './SweepPanel.svelte';
  import TunePanel from './TunePanel.svelte';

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
  <TaskStatus task={running} />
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
