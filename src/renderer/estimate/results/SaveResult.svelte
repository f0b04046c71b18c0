<script lang="ts">
  import { call } from '../../api/client';
  import Select from '../../components/controls/Select.svelte';
  import SaveButtons from './SaveButtons.svelte';

  const { result, labels, primary }: { result: string; labels: string[]; primary: boolean } =
    $props();
  let run = $derived((void result, 0));
</script>

{#if labels.length > 1}
  <Select
    label="Save the estimates of"
    options={[...labels.entries()]}
    value={run}
    onchange={(index) => (run = index)}
  />
{/if}
<SaveButtons
  what="estimates"
  {primary}
  save={(as, job) => call('estimate.save', { result, run, as, job })}
/>
