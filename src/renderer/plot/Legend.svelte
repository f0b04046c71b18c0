<!-- Names each series, switches it on and off, and reads it out at the cursor. -->
<script lang="ts">
  import { formatLevel, formatNumber } from '#shared/base/format';
  import { moments } from '#shared/base/numerics/statistics';
  import { DASHES } from '#shared/base/plot/axis-marks';
  import type { PlotSpec, Values } from '#shared/base/plot/plot-spec';
  import { colourVariable } from './plot-style';

  interface Props {
    spec: PlotSpec;
    cursor: number | null;
    off: readonly string[];
    ontoggle: (label: string) => void;
  }

  const { spec, cursor, off, ontoggle }: Props = $props();

  function readOut(values: Values, log = false): string {
    if (cursor === null) return '';
    if (log) return formatNumber(values[cursor]);
    return formatLevel(values[cursor], moments(values.map((value) => value ?? NaN)).std / 10);
  }
</script>

<div class="legend" class:many={spec.series.length > 6}>
  {#each spec.series as { label, values, colour, style = 'line', band }, index (index)}
    <button class="quiet" aria-pressed={!off.includes(label)} onclick={() => ontoggle(label)}>
      <svg viewBox="0 0 18 12" style:color="var({colourVariable(colour)})" aria-hidden="true">
        {#if band || style === 'bars'}
          <rect width="18" height="12" fill="currentColor" opacity={band ? 0.2 : 0.6} />
        {/if}
        {#if style === 'points'}
          <circle cx="9" cy="6" r="2.500" fill="currentColor" />
        {:else if style !== 'bars'}
          <path
            d="M0 6h18"
            stroke="currentColor"
            stroke-width="2"
            stroke-dasharray={DASHES[style]?.join(' ')}
          />
        {/if}
      </svg>
      {label}{band ? `, ${band.label}` : ''}
      <span class="value">{off.includes(label) ? '' : readOut(values, spec.y.log)}</span>
    </button>
  {/each}
</div>

<style>
  .legend {
    display: flex;
    flex-wrap: wrap;
  }

  .many {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(190px, 1fr));
  }

  .many button {
    justify-content: start;
    min-height: 20px;
    white-space: nowrap;
  }

  button {
    gap: 5px;
    max-width: 100%;
    padding: 0 2px 0 5px;
    color: var(--ink);
    font-weight: 400;
  }

  button[aria-pressed='false'] {
    color: var(--muted);
    text-decoration: line-through;
  }

  svg {
    width: 18px;
    height: 12px;
  }

  /* Always as wide, so that the plot does not jump when the cursor enters. */
  .value {
    width: 8ch;
    color: var(--muted);
    font-size: 11px;
    font-variant-numeric: tabular-nums;
    text-align: left;
    white-space: nowrap;
  }
</style>
