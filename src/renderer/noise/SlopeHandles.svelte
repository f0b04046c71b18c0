<!-- The τ range of each slope-method line, as a bar on the Allan plot whose ends can be dragged. -->
<script lang="ts">
  import type { TauRange } from '#shared/analysis/noise/fit/slope-method';
  import { formatShort } from '#shared/base/format';
  import { maxBy } from '#shared/base/numerics/statistics';
  import { MAIN_TERMS, TERM_SHAPES, type MainTerm } from '#shared/profile/noise/terms';
  import { colourVariable } from '../plot/plot-style';
  import type { Frame } from '../plot/Plot.svelte';
  import { noise } from '../state/noise.svelte';
  import { TERM_COLOURS } from './noise-plots';

  const ROW_PIXELS = 24;
  const KEY_STEPS: Record<string, number> = {
    ArrowLeft: -1,
    ArrowDown: -1,
    ArrowRight: 1,
    ArrowUp: 1,
  };

  const { frame, tau }: { frame: Frame; tau: number[] } = $props();
  let layer: HTMLElement;

  const [first, last] = $derived(frame.range);
  const pixelOf = (value: number): number =>
    (frame.width * Math.log(value / first)) / Math.log(last / first);
  const within = (value: number): number => Math.min(frame.width, Math.max(0, pixelOf(value)));
  const nearest = (pixel: number): number =>
    maxBy(tau.keys(), (i) => -Math.abs(pixelOf(tau[i]) - pixel)) ?? 0;

  function move(term: MainTerm, range: TauRange, end: number, index: number): void {
    const moved = range.with(end, tau[index]) as TauRange;
    if (moved[0] < moved[1]) noise.setRange(term, moved);
  }
</script>

<div
  class="layer"
  bind:this={layer}
  style:left="{frame.left}px"
  style:top="{frame.bottom}px"
  style:width="{frame.width}px"
>
  {#each MAIN_TERMS as term, row (term)}
    {@const range = noise.slopeRange(term)}
    {@const { symbol } = TERM_SHAPES[term]}
    {#if range && range[1] > first && range[0] < last}
      <div
        class="bar"
        style:--colour="var({colourVariable(TERM_COLOURS[term])})"
        style:left="{within(range[0])}px"
        style:width="{within(range[1]) - within(range[0])}px"
        style:bottom="{ROW_PIXELS * (row % 2) + 2}px"
      >
        <span>{symbol}</span>
        {#each range as value, end (end)}
          <div
            role="slider"
            tabindex="0"
            class:end
            title="Drag to change where the slope method reads {symbol}"
            aria-label="{end ? 'End' : 'Start'} of the range of {symbol}"
            aria-valuemin={tau[0]}
            aria-valuemax={tau.at(-1)}
            aria-valuenow={value}
            aria-valuetext="{formatShort(value, 3)} s"
            onpointerdown={({ currentTarget, pointerId }) =>
              currentTarget.setPointerCapture(pointerId)}
            onpointermove={({ currentTarget, pointerId, clientX }) => {
              if (!currentTarget.hasPointerCapture(pointerId)) return;
              move(term, range, end, nearest(clientX - layer.getBoundingClientRect().left));
            }}
            onkeydown={(event) => {
              if (!KEY_STEPS[event.key]) return;
              event.preventDefault();
              move(term, range, end, nearest(pixelOf(value)) + KEY_STEPS[event.key]);
            }}
          ></div>
        {/each}
      </div>
    {/if}
  {/each}
</div>

<style>
  .layer,
  .bar,
  [role='slider'] {
    position: absolute;
  }

  .bar {
    height: 18px;
    background: color-mix(in srgb, var(--colour) 18%, transparent);
    font-size: 11px;
    font-weight: 600;
    line-height: 18px;
    text-align: center;
    user-select: none;
  }

  [role='slider'] {
    top: 0;
    left: -7px;
    width: 14px;
    height: 100%;
    border-inline: 4px solid transparent;
    background: var(--colour) padding-box;
    cursor: ew-resize;
    touch-action: none;
  }

  .end {
    right: -7px;
    left: auto;
  }
</style>
