<!-- Plays the model's drawing, truth against estimates, at the time of the plots' cursor. -->
<script lang="ts">
  import Pause from '@lucide/svelte/icons/pause';
  import Play from '@lucide/svelte/icons/play';
  import type { Range } from '#shared/base/plot/plot-spec';
  import type { Frame } from '#shared/model/drawing/drawing';
  import { call } from '../../api/client';
  import { colourVariable } from '../../plot/plot-style';
  import Sketch from './Sketch.svelte';

  interface Props {
    result: string;
    labels: string[];
    span: Range;
    timeS: number;
  }

  let { result, labels, span, timeS = $bindable() }: Props = $props();
  const [start, end] = $derived(span);
  let frame = $state.raw<Frame | null>(null);
  let playing = $state(false);
  let fetching = false;

  /** One request at a time, always ending on the newest moment. */
  async function follow(): Promise<void> {
    if (fetching) return;
    fetching = true;
    let asked;
    do {
      asked = { result, timeS };
      frame = await call('estimate.frame', asked).catch(() => null);
    } while (asked.result !== result || asked.timeS !== timeS);
    fetching = false;
  }

  $effect(() => {
    void [result, timeS];
    void follow();
  });

  $effect(() => {
    if (!playing) return undefined;
    let earlierMs = performance.now();
    let request = requestAnimationFrame(function tick(nowMs) {
      timeS = Math.min(end, timeS + Math.max(0, nowMs - earlierMs) / 1000);
      earlierMs = nowMs;
      playing = timeS < end;
      request = requestAnimationFrame(tick);
    });
    return () => cancelAnimationFrame(request);
  });

  function toggle(): void {
    if (!playing && timeS >= end) timeS = start;
    playing = !playing;
  }
</script>

<section class="card" aria-label="Drawing">
  <div class="stage">
    <ul class="small">
      {#if frame?.bodies[0].length}<li class="truth">Truth</li>{/if}
      {#each labels as label, index (label)}<li style:border-color="var({colourVariable(index)})">
          {label}
        </li>{/each}
    </ul>
    <div class="grow">
      {#if frame}<Sketch
          {frame}
          colours={['ink', ...labels.keys()]}
          label="The system at this moment"
        />{/if}
    </div>
  </div>
  <div class="row">
    <button class="quiet" aria-label={playing ? 'Pause' : 'Play'} onclick={toggle}>
      {#if playing}<Pause />{:else}<Play />{/if}
    </button>
    <input
      class="grow"
      type="range"
      aria-label="Time"
      min={start}
      max={end}
      step={(end - start) / 1000}
      bind:value={timeS}
    />
    <span class="muted small time">{timeS.toFixed(2)} s</span>
  </div>
</section>

<style>
  section {
    position: sticky;
    top: -14px;
    z-index: 1;
    flex: none;
    padding: 6px 10px 2px;
  }

  .stage {
    display: flex;
    gap: 12px;
    height: clamp(110px, 19vh, 240px);
  }

  ul {
    flex: none;
    padding: 0;
    list-style: none;
  }

  li {
    margin: 2px 0;
    padding-left: 6px;
    border-left: 3px solid;
    line-height: 1.3;
  }

  .truth {
    border-left-style: dotted;
  }

  .time {
    min-width: 7ch;
    font-variant-numeric: tabular-nums;
    text-align: right;
  }
</style>
