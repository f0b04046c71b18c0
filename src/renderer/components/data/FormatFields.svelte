<!-- Corrections to how bytes are parsed. -->
<script lang="ts">
  import { parseBlock } from '#shared/data/reading/reading-remedies';
  import { textOptionsSchema, type TextOptions } from '#shared/data/text/line-format';
  import Select from '../controls/Select.svelte';
  import ValueField from '../controls/ValueField.svelte';
  import FrameField from './FrameField.svelte';

  const CHOICES = [
    ['delimiter', 'Delimiter'],
    ['decimal', 'Decimal mark'],
    ['base', 'Number base'],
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

<ValueField
  label="Lines to a sample"
  placeholder="Detect"
  value={options.block}
  parse={parseBlock}
  onchange={(block) => onchange({ ...options, block })}
/>
<FrameField frame={options.frame} onchange={(frame) => onchange({ ...options, frame })} />
