<script lang="ts">
  import X from '@lucide/svelte/icons/x';
  import type { RecordingEntry } from '#shared/api/results';
  import { formatShort } from '#shared/base/format';
  import type { PlacedMarker } from '#shared/data/dataset/placed-markers';
  import { browser } from '../state/browser.svelte';

  const { entry, placed }: { entry: RecordingEntry; placed: PlacedMarker[] } = $props();
  let label = $state('');
  const inOrder = $derived([...placed.entries()].sort(([, a], [, b]) => a.timeS - b.timeS));
  const fromS = $derived(Math.max(0, browser.span.fromS ?? 0));
  const rounded = (timeS: number | undefined): number | undefined =>
    timeS && Number(timeS.toFixed(6));

  function add(): void {
    const marker = { label: label.trim() || `Marker ${placed.length + 1}`, timeS: fromS };
    label = '';
    void browser.update({ markers: [...entry.markers, marker] });
  }
</script>

<h2>Markers</h2>
{#each inOrder as [index, { label: text, timeS }], place (index)}
  <div class="line">
    <button
      class="quiet"
      title="Select from here to the next marker"
      onclick={() =>
        browser.zoom({ fromS: rounded(timeS), toS: rounded(inOrder[place + 1]?.[1].timeS) })}
    >
      {formatShort(timeS, 5)} s: {text}
    </button>
    <button
      class="quiet"
      aria-label="Remove the marker {text}"
      onclick={() => browser.update({ markers: entry.markers.toSpliced(index, 1) })}
    >
      <X />
    </button>
  </div>
{/each}
<form class="line" onsubmit={(event) => (event.preventDefault(), add())}>
  <input aria-label="New marker" placeholder="A label" maxlength="200" bind:value={label} />
  <button title="At the start of the chosen span">Mark {formatShort(fromS, 5)} s</button>
</form>

<style>
  .line {
    display: grid;
    grid-template-columns: minmax(0, 1fr) auto;
    gap: 6px;
  }

  .quiet:first-child {
    justify-content: start;
    text-align: start;
    overflow-wrap: anywhere;
  }
</style>
