<!-- Channels against time: one plot for each quantity and unit, with one cursor and one zoom. -->
<script lang="ts">
  import type { PlotAxis, PlotSpec, Range } from '#shared/base/plot/plot-spec';
  import type { Envelope } from '#shared/data/dataset/envelope';
  import type { ChannelSummary } from '#shared/data/summary/summary';
  import { channelSpecs } from './channel-specs';
  import Plot from './Plot.svelte';

  interface Props {
    channels: ChannelSummary[];
    envelope: Envelope;
    x: PlotAxis;
    range?: Range | null;
    whole?: Range;
    shades?: PlotSpec['shades'];
    markers?: PlotSpec['markers'];
    /** Takes each channel's mean off, so that noise shows beside gravity. */
    centred: boolean;
  }

  let {
    channels,
    envelope,
    x,
    range = $bindable(null),
    whole,
    shades,
    markers,
    centred,
  }: Props = $props();
  const cursorKey = $props.id();
  const specs = $derived(channelSpecs(channels, envelope, x, centred));
</script>

{#each specs as spec, index (index)}
  <Plot spec={{ ...spec, shades, markers }} bind:range {whole} {cursorKey} />
{/each}
