<!-- Which of a recording's ports. With only one there is nothing to choose. -->
<script lang="ts">
  import { portLabel } from '#shared/data/joining/join-ports';
  import Select from '../controls/Select.svelte';

  const {
    count,
    value,
    onchange,
  }: { count: number; value: number; onchange: (port: number) => void } = $props();
</script>

{#if count > 1}
  <Select
    label="Of port"
    options={Array.from({ length: count }, (_, port) => [port, portLabel(port)] as const)}
    {value}
    {onchange}
  />
{/if}
