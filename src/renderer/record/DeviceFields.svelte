<!-- A serial port, or a simulated device in its place. -->
<script lang="ts" module>
  import type { Device } from '#shared/api/calls';
  import { DEVICE_NAMES, DEVICES, type DeviceName } from '#shared/simulation/device-names';

  const SOURCES = ['Serial port', 'Simulated'] as const;

  export class DeviceChoice {
    source = $state<(typeof SOURCES)[number]>('Serial port');
    port = $state('');
    baudRate = $state(115_200);
    simulated = $state<DeviceName>('imu');

    get device(): Device {
      const { source, port, baudRate, simulated } = this;
      return source === 'Simulated'
        ? { kind: 'simulated', name: simulated }
        : { kind: 'serial', port: port.trim(), baudRate };
    }

    /** The start of a name for its recording. */
    label(real: string): string {
      return this.source === 'Simulated' ? DEVICES[this.simulated].name : real;
    }
  }
</script>

<script lang="ts">
  import Select from '../components/Select.svelte';
  import Tabs from '../components/Tabs.svelte';
  import PortFields from './PortFields.svelte';

  const { choice, offered = DEVICE_NAMES }: { choice: DeviceChoice; offered?: DeviceName[] } =
    $props();
</script>

<Tabs label="Source" options={SOURCES} bind:value={choice.source} />
{#if choice.source === 'Serial port'}
  <PortFields bind:port={choice.port} bind:baudRate={choice.baudRate} />
{:else}
  {#if offered.length > 1}
    <Select
      label="Device"
      options={offered.map((name) => [name, DEVICES[name].name] as const)}
      value={choice.simulated}
      onchange={(name) => (choice.simulated = name)}
    />
  {/if}
  <p class="muted small">{DEVICES[choice.simulated].about}</p>
{/if}
