<!-- The time plots of a result that the service holds, with one cursor and one zoom. -->
<script lang="ts">
  import { untrack, type Snippet } from 'svelte';
  import type { PlotSpec, Range } from '#shared/base/plot/plot-spec';
  import type { Panel } from '#shared/estimation/plots/panels';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import Plot from '../../plot/Plot.svelte';

  /** Half the plots' width in pixels: each bucket is two points. */
  const BUCKETS = 500;

  interface Props {
    result: string;
    panel: Panel;
    whole: Range;
    /** The moment that a drawing shows, which follows the cursor. */
    timeS?: number;
    oncursor?: (timeS: number) => void;
    empty?: Snippet;
  }

  const { result, panel, whole, timeS, oncursor, empty }: Props = $props();
  const cursorKey = $props.id();
  const task = new Task();
  const extent = $derived(whole.join());
  // The zoom outlives a new run on the same data, so that runs can be compared.
  let range = $derived<Range | null>((void extent, null));
  let specs = $state.raw<PlotSpec[] | null>(null);

  $effect(() => {
    const request = {
      result,
      panel,
      span: { fromS: range?.[0], toS: range?.[1] },
      buckets: BUCKETS,
    };
    void untrack(async () => {
      const found = await task.run('Plotting', () => call('estimate.plots', request));
      if (found || task.error) specs = found ?? null;
    });
  });
</script>

{#if !specs || task.error}<TaskStatus {task} />{/if}
{#each specs ?? [] as spec (spec.title)}
  <Plot {spec} bind:range {whole} {cursorKey} {oncursor}>
    {#snippet overlay({ left, width, bottom, range: [from, to] })}
      {#if timeS !== undefined && timeS >= from && timeS <= to}
        <div
          style:left="{left + (width * (timeS - from)) / (to - from)}px"
          style:height="{bottom}px"
        ></div>
      {/if}
    {/snippet}
  </Plot>
{/each}
{#if specs?.length === 0}{@render empty?.()}{/if}

<style>
  div {
    position: absolute;
    top: 0;
    border-left: 1px solid var(--accent);
    pointer-events: none;
  }
</style>
