<script lang="ts">
  import { slopeOver, type TauRange } from '#shared/analysis/noise/fit/slope-method';
  import type { ChannelNoise } from '#shared/analysis/noise/noise-result';
  import { formatNumber, formatShort } from '#shared/base/format';
  import { describeCoefficient, describeWait } from '#shared/profile/noise/describe-coefficient';
  import { TERM_SHAPES, termName, type MainTerm } from '#shared/profile/noise/terms';
  import { colourVariable } from '../plot/plot-style';
  import { noise } from '../state/noise.svelte';
  import { TERM_COLOURS, type SlopeReading } from './noise-plots';

  /** A dragged range whose slope is further than this from the term's own does not show the term. */
  const SLOPE_TOLERANCE = 0.15;

  interface Props {
    channel: ChannelNoise;
    term: MainTerm;
    slope: SlopeReading | null;
  }

  const { channel, term, slope }: Props = $props();
  const shape = $derived(TERM_SHAPES[term]);
  const coefficient = $derived(channel.noise[term]);
  const text = $derived(describeCoefficient(term, coefficient, channel.unit));
  const seenSlope = $derived(slope ? slopeOver(channel, slope.range) : NaN);

  /** Somewhere to start dragging from: the curve's start, middle or end, as the slope suggests. */
  function firstRange(): TauRange {
    const at = (share: number): number => channel.tau[Math.round(share * (channel.tau.length - 1))];
    const middle = 0.55 + 0.7 * shape.slope;
    return [at(middle - 0.08), at(middle + 0.08)];
  }
</script>

<section aria-label={shape.label} style:border-color="var({colourVariable(TERM_COLOURS[term])})">
  <h3>{shape.symbol} <span class="muted">{termName(term, channel.quantity)}</span></h3>
  <p><strong>{text.value}</strong> {text.unit}</p>
  {#if text.datasheet}<p>{text.datasheet}</p>{/if}
  <p class="muted small">
    {#if coefficient.resolved}
      95 %: {text.interval}
    {:else}
      Not resolved: {describeWait(coefficient.resolveAfterS)}
    {/if}
  </p>
  <p class="muted small">
    Slope method:
    {#if slope}
      {formatNumber(slope.value)}, τ {slope.range.map((end) => formatShort(end, 2)).join('–')} s
    {:else}
      slope not seen
      <button class="quiet" onclick={() => noise.setRange(term, firstRange())}>Set a range</button>
    {/if}
    {#if noise.ownRange(term)}
      <button class="quiet" onclick={() => noise.setRange(term, undefined)}>Reset</button>
    {/if}
  </p>
  {#if noise.ownRange(term) && Math.abs(seenSlope - shape.slope) > SLOPE_TOLERANCE}
    <p class="small doubt">The slope there is {seenSlope.toFixed(2)}, not {shape.slope}.</p>
  {/if}
</section>

<style>
  section {
    padding-left: 10px;
    border-left: 3px solid;
  }

  h3 span {
    font-weight: 400;
  }

  strong {
    font-size: 18px;
    font-weight: 650;
  }

  button.quiet {
    min-height: 0;
    padding: 0 2px;
    color: var(--accent);
  }

  .doubt {
    color: var(--warning);
  }
</style>
