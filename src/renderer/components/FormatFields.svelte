<!-- Corrections to how bytes are parsed. -->
<script lang="ts">
  import { textOptionsSchema, type TextOptions } from '#shared/text/line-format';
  import FrameField from './FrameField.svelte';
  import Select from './Select.svelte';

  const CHOICES = [
    ['delimiter', 'Delimiter'],
    ['decimal', 'Decimal mark'],
  ] as const;

  const { options, onchange }: { options: TextOptions; onchange: (options: TextOptions) => void } =
    $props();
</script>

{#each CHOICES as [option, label] (option)}
  <Select
    {label}
    options={[
      [undefined, 'Detect'],
      ...textOptionsSchema.shape[option].unwrap().options.map((value) => [value, value] as const),
    ]}
    value={options[option]}
    onchange={(value) => onchange({ ...options, [option]: value })}
  />
{/each}
<FrameField frame={options.frame} onchange={(frame) => onchange({ ...options, frame })} />
