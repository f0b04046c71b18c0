<script lang="ts">
  import { parseNonNegative } from '#shared/base/units/parse-value';
  import type { Span } from '#shared/data/meaning/settings';
  import ValueField from '../controls/ValueField.svelte';

  const { span, onchange }: { span: Span; onchange: (span: Span) => void } = $props();
  const parse = (text: string): number => parseNonNegative(text, 'time');
</script>

<div class="pair">
  <ValueField
    label="From (s)"
    placeholder="start"
    value={span.fromS}
    {parse}
    onchange={(fromS) => onchange({ ...span, fromS })}
  />
  <ValueField
    label="To (s)"
    placeholder="end"
    value={span.toS}
    {parse}
    onchange={(toS) => onchange({ ...span, toS })}
  />
</div>
