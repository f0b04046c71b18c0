<!-- Corrections to how bytes are parsed. -->
<script lang="ts">
  import { textOptionsSchema, type TextOptions } from '#shared/data/text/line-format';
  import Select from '../controls/Select.svelte';
  import FrameField from './FrameField.svelte';

  const CHOICES = [
    ['delimiter', 'Delimiter'],
    ['decimal', 'Decimal mark'],
    ['encoding', 'Encoding'],
  ] as const;

  interface Props {
    options: TextOptions;
    /** Only a file has one. */
    encoding?: boolean;
    onchange: (options: TextOptions) => void;
  }

  const { options, encoding = false, onchange }: Props = $props();
</script>

{#each CHOICES.filter(([option]) => encoding || option !== 'encoding') as [option, label] (option)}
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
