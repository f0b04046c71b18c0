<script lang="ts">
  import Settings from '@lucide/svelte/icons/settings-2';
  import X from '@lucide/svelte/icons/x';
  import {
    FILTER_KINDS,
    filterLabels,
    MOST_FILTERS,
    type FilterSettings,
  } from '#shared/estimation/filters/filter-settings';

  import Modal from '../../components/layout/Modal.svelte';
  import { colourVariable } from '../../plot/plot-style';
  import { estimate } from '../../state/estimate.svelte';
  import FilterFields from './FilterFields.svelte';

  const { filters } = $derived(estimate.choices);
  const labels = $derived(filterLabels(filters));
  let editing = $state<number | null>(null);

  const store = (next: FilterSettings[]): void => estimate.change({ filters: next });
</script>

<fieldset>
  <legend class="small">Filters</legend>
  {#each labels as label, index (index)}
    <div class="row filter" style:border-color="var({colourVariable(index)})">
      <span class="grow">{label}</span>
      <button
        class="quiet"
        aria-label="Configure {label}"
        title="Configure"
        onclick={() => (editing = index)}
      >
        <Settings />
      </button>
      <button
        class="quiet"
        aria-label="Remove {label}"
        title="Remove"
        onclick={() => store(filters.toSpliced(index, 1))}
      >
        <X />
      </button>
    </div>
  {/each}
  <div class="row add">
    {#each FILTER_KINDS as kind (kind)}
      {@const unfit = kind === 'kf' && !!estimate.preview?.nonlinearity}
      <button
        class="grow"
        aria-label="Add {kind.toUpperCase()}"
        title={unfit ? 'The KF needs a linear model' : undefined}
        disabled={unfit || filters.length >= MOST_FILTERS}
        onclick={() => store([...filters, { kind }])}
      >
        +{kind.toUpperCase()}
      </button>
    {/each}
  </div>
</fieldset>
{#if editing !== null}
  {@const index = editing}
  <Modal title={labels[index]} onclose={() => (editing = null)}>
    <FilterFields
      filter={filters[index]}
      states={estimate.preview?.states ?? []}
      onchange={(part) => store(filters.with(index, { ...filters[index], ...part }))}
    />
    {#snippet actions()}<button class="primary" onclick={() => (editing = null)}>
        Done
      </button>{/snippet}
  </Modal>
{/if}

<style>
  .filter {
    flex-wrap: nowrap;
    gap: 0;
    margin-bottom: 3px;
    padding-left: 8px;
    border-left: 3px solid;
  }

  .add {
    gap: 4px;
    margin-top: 6px;
  }

  .add button {
    min-height: 26px;
    padding: 0;
    font-size: 12px;
  }
</style>
