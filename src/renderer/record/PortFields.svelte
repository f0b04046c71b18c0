<script lang="ts">
  import RefreshCw from '@lucide/svelte/icons/refresh-cw';
  import { onMount } from 'svelte';
  import type { PortList } from '#shared/api/results';
  import { formatCount } from '#shared/base/format';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';

  const BAUD_RATES = [9600, 19_200, 38_400, 57_600, 115_200, 230_400, 460_800, 921_600, 2_000_000];

  let { port = $bindable(), baudRate = $bindable() }: { port: string; baudRate: number } = $props();
  let found = $state.raw<PortList | undefined>();
  const listing = new Task();
  const id = $props.id();

  async function list(): Promise<void> {
    found = await listing.run('Looking for ports', () => call('ports.list', {}));
    port ||= found?.ports.find(({ vendorId }) => vendorId)?.path ?? '';
  }

  onMount(list);
</script>

<div class="port">
  <label>
    Port
    <input list="{id}-ports" placeholder="/dev/ttyUSB0, COM3" required bind:value={port} />
  </label>
  <button
    type="button"
    aria-label="Look for ports again"
    title="Look for ports again"
    onclick={list}
  >
    <RefreshCw />
  </button>
</div>
<datalist id="{id}-ports">
  {#each found?.ports ?? [] as { path, manufacturer } (path)}
    <option value={path}>{manufacturer}</option>
  {/each}
</datalist>
<p class="muted small">
  {listing.error?.message ??
    found?.problems[0] ??
    (found && `${formatCount(found.ports.length, 'port')} found.`)}
</p>
<label>
  Baud rate
  <input type="number" list="{id}-rates" min="1" max="100000000" required bind:value={baudRate} />
</label>
<datalist id="{id}-rates">
  {#each BAUD_RATES as rate (rate)}<option value={rate}></option>{/each}
</datalist>

<style>
  .port {
    display: grid;
    grid-template-columns: 1fr auto;
    gap: 6px;
    align-items: end;
  }

  button {
    padding: 0 7px;
  }
</style>
