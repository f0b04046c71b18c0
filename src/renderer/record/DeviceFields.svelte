<!-- A serial port, or a simulated device in its place. -->
<script lang="ts" module>
  import type { WantedPort } from '#shared/api/calls';
  import type { TextOptions } from '#shared/data/text/line-format';
  import {
    DEVICE_NAMES,
    DEVICES,
    type DeviceName,
  } from '#shared/model/simulation/devices/device-names';

  const SOURCES = ['Serial port', 'Simulated'] as const;

  export class DeviceChoice {
    source = $state<(typeof SOURCES)[number]>('Serial port');
    path = $state('');
    baudRate = $state(115_200);
    textOptions = $state.raw<TextOptions>({});
    simulated = $state<DeviceName>('imu');

    get port(): WantedPort {
      const { source, path, baudRate, simulated, textOptions } = this;
      return source === 'Simulated'
        ? { device: { kind: 'simulated', name: simulated } }
        : { device: { kind: 'serial', port: path.trim(), baudRate }, textOptions };
    }

    /** The start of a name for its recording. */
    label(real: string): string {
      return this.source === 'Simulated' ? DEVICES[this.simulated].name : real;
    }
  }
</script>

<script lang="ts">
  import Select from '../components/controls/Select.svelte';
  import Tabs from '../components/controls/Tabs.svelte';
  import FrameField from '../components/data/FrameField.svelte';
  import PortFields from './PortFields.svelte';

  const { choice, offered = DEVICE_NAMES }: { choice: DeviceChoice; offered?: DeviceName[] } =
    $props();
</script>

<Tabs label="Source" options={SOURCES} bind:value={choice.source} />
{#if choice.source === 'Serial port'}
  <PortFields bind:port={choice.path} bind:baudRate={choice.baudRate} />
  <FrameField
    frame={choice.textOptions.frame}
    onchange={(frame) => (choice.textOptions = { frame })}
  />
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
