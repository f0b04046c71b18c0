<script lang="ts" module>
  import { MediaQuery } from 'svelte/reactivity';

  /** Where the plotting area lies in the plot's box, and the x range that it spans. */
  export interface Frame {
    left: number;
    width: number;
    bottom: number;
    range: Range;
  }

  const dark = new MediaQuery('prefers-color-scheme: dark');
</script>

<script lang="ts">
  import ZoomOut from '@lucide/svelte/icons/zoom-out';
  import { untrack, type Snippet } from 'svelte';
  import type uPlot from 'uplot';
  import { formatLevel, formatNumber, formatUnit } from '#shared/base/format';
  import { axisTitle, isFlat } from '#shared/base/plot/axis-marks';
  import type { PlotSpec, Range } from '#shared/base/plot/plot-spec';
  import { createPlot, layoutOf, plotData } from './create-plot';
  import Legend from './Legend.svelte';
  import { saveCsv, savePng } from './save-plot';
  import { zoomByKey } from './zoom';

  interface Props {
    spec: PlotSpec;
    /** The zoomed x range; null for the whole. */
    range?: Range | null;
    /** The whole x range, where the values cover only the zoomed part of it. */
    whole?: Range;
    cursorKey?: string;
    /** The x that the pointer is on. */
    oncursor?: (x: number) => void;
    overlay?: Snippet<[Frame]>;
  }

  let { spec, range = $bindable(null), whole, cursorKey, oncursor, overlay }: Props = $props();
  let [width, height] = $state([0, 0]);
  let plot = $state.raw<uPlot | null>(null);
  let frame = $state.raw<Frame | null>(null);
  let cursor = $state<number | null>(null);
  let toggled = $state<Record<string, boolean>>({});

  const visible = $derived(width > 0);
  const layout = $derived(layoutOf(spec));
  const extent = $derived<Range>(
    whole ?? spec.x.range ?? [spec.x.values[0] ?? 0, spec.x.values.at(-1) ?? 1],
  );
  const shown = $derived(range ?? extent);
  const off = $derived(
    spec.series.filter((each) => !each.off === !!toggled[each.label]).map(({ label }) => label),
  );
  const position = $derived.by(() => {
    const value = spec.x.values[cursor ?? -1];
    if (value === undefined) return '';
    const digits = spec.x.log
      ? formatNumber(value)
      : formatLevel(value, (shown[1] - shown[0]) / 10);
    return `at ${digits} ${formatUnit(spec.x.unit)}`;
  });

  function measure({ bbox, scales: { x } }: uPlot): void {
    const [left, across, bottom] = [bbox.left, bbox.width, bbox.top + bbox.height].map(
      (pixels) => pixels / devicePixelRatio,
    );
    frame = { left, width: across, bottom, range: [x.min ?? 0, x.max ?? 1] };
  }

  function build(element: HTMLElement): (() => void) | undefined {
    void [layout, dark.current];
    if (!visible) return undefined;
    const built = untrack(() =>
      createPlot(element, {
        spec: () => spec,
        cursorKey,
        onCursor(index) {
          const moved = index !== cursor;
          cursor = index;
          if (moved && index !== null) oncursor?.(spec.x.values[index]);
        },
        onSelect: (selected) => (range = selected),
        onDraw: measure,
      }),
    );
    plot = built;
    return () => {
      plot = null;
      built.destroy();
    };
  }

  $effect(() => {
    const current = plot;
    if (!current || !visible) return;
    const [data, size, [min, max]] = [plotData(spec, off), { width, height }, shown];
    untrack(() =>
      current.batch(() => {
        current.setSize(size);
        current.setData(data, false);
        current.setScale('x', { min, max: isFlat(min, max) ? min + 1 : max });
      }),
    );
  });

  function onkeydown(event: KeyboardEvent): void {
    const next = zoomByKey(event.key, shown, extent, spec.x.log);
    if (next === undefined || event.ctrlKey || event.metaKey) return;
    event.preventDefault();
    range = next;
  }

  function saveImage(): void {
    const series = spec.series.filter(({ label }) => !off.includes(label));
    if (plot) savePng(plot.ctx.canvas, { ...spec, series });
  }
</script>

<figure class="card" aria-label={spec.title}>
  <div class="row head">
    <h3>{spec.title}</h3>
    <span class="muted small grow">{position}</span>
    {#if range}
      <button class="quiet" onclick={() => (range = null)}><ZoomOut />Reset zoom</button>
    {/if}
    <button class="quiet" aria-label="Save {spec.title} as PNG" onclick={saveImage}>PNG</button>
    <button class="quiet" aria-label="Save {spec.title} as CSV" onclick={() => saveCsv(spec)}>
      CSV
    </button>
  </div>
  <div class="box" bind:clientWidth={width} bind:clientHeight={height}>
    <!-- svelte-ignore a11y_no_noninteractive_tabindex, a11y_no_noninteractive_element_interactions -->
    <div
      class="canvas"
      role="application"
      tabindex="0"
      aria-label="{axisTitle(spec.y)} against {axisTitle(
        spec.x,
      )}. Drag or press + and - to zoom, arrows to pan, 0 to reset."
      {onkeydown}
      {@attach build}
    ></div>
    {#if frame}{@render overlay?.(frame)}{/if}
  </div>
  <Legend {spec} {cursor} {off} ontoggle={(label) => (toggled[label] = !toggled[label])} />
</figure>

<style>
  figure {
    display: flex;
    flex: 1 0 auto;
    flex-direction: column;
    min-width: 0;
    padding: 4px 6px;
  }

  .head {
    flex-wrap: nowrap;
    gap: 2px;
  }

  h3 {
    padding: 0 6px;
    overflow: hidden;
    text-overflow: ellipsis;
    white-space: nowrap;
  }

  .head span {
    white-space: nowrap;
  }

  .box {
    position: relative;
    flex: 1 0 var(--least-height, 150px);
  }

  .canvas {
    position: absolute;
    inset: 0;
    overflow: hidden;
  }

  .canvas :global(.u-select) {
    background: color-mix(in srgb, var(--accent) 18%, transparent);
  }
</style>
