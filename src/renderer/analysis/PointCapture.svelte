<!-- "Set 20°, capture": each capture adds the mean of one second to the table. -->
<script lang="ts">
  import type { RecorderStatus } from '#shared/api/results';
  import { InputError } from '#shared/base/problems/input-error';
  import { parseNumber } from '#shared/base/units/parse-value';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Select from '../components/controls/Select.svelte';
  import ValueField from '../components/controls/ValueField.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import type { Workbench } from './workbench.svelte';

  const [SETTLE_S, CAPTURE_S] = [0.3, 1];
  const LEAST_POINTS = 4;

  const { bench, status }: { bench: Workbench; status: RecorderStatus } = $props();
  const task = new Task();
  let level = $state(0);
  let step = $state(10);
  let chosen = $state<string>();

  const flex = $derived(bench.form.method === 'flex');
  const channels = $derived(
    status.recent?.summary.channels.filter(
      ({ quantity, calibrated }) => quantity !== 'counter' && !calibrated,
    ) ?? [],
  );
  const name = $derived(
    chosen ??
      (
        channels.find(({ quantity }) => quantity === 'resistance' || quantity === 'voltage') ??
        channels.at(-1)
      )?.name,
  );

  async function capture(): Promise<void> {
    const lines = await task.run('Capturing', async () => {
      if (status.capture.kind === 'simulated')
        await call('recorder.send', { line: `angle ${level}` });
      await call('recorder.capture', { seconds: SETTLE_S }).catch(() => {});
      const reading = (await call('recorder.capture', { seconds: CAPTURE_S })).channels.find(
        (channel) => channel.name === name,
      );
      if (typeof reading?.mean !== 'number')
        throw new InputError('silent', `"${name}" gave no reading to capture.`);
      const [heading = '', ...rows] = bench.table.split('\n').filter((line) => line.trim());
      const column = `${reading.name.replaceAll(',', ' ')}${reading.unit ? ` (${reading.unit})` : ''}`;
      if (rows.length > 0 && !heading.endsWith(`,${column}`))
        throw new InputError(
          'otherReadings',
          `The table holds other readings than "${column}". Save it, and then empty it.`,
        );
      return [
        `${heading.split(/[,;\t]/)[0] || 'reference'},${column}`,
        ...rows,
        `${level},${Number(reading.mean.toPrecision(8))}`,
      ];
    });
    if (!lines) return;
    bench.table = `${lines.join('\n')}\n`;
    if (status.capture.kind === 'simulated') bench.markSimulated(true);
    level = Number((level + step).toPrecision(12));
    if (lines.length > LEAST_POINTS) await bench.run();
  }
</script>

<div class="fields">
  <ValueField
    label={flex ? 'Angle (deg)' : 'Level'}
    value={level}
    parse={parseNumber}
    onchange={(value) => (level = value ?? 0)}
  />
  <ValueField
    label="Then step by"
    value={step}
    parse={parseNumber}
    onchange={(value) => (step = value ?? 0)}
  />
  <Select
    label="Capture from"
    options={channels.map((channel) => [channel.name, channel.name] as const)}
    value={name}
    missing="Waiting for data"
    onchange={(next) => (chosen = next)}
  />
  <button class="primary" disabled={!name || task.busy} onclick={capture}>
    Capture {level}{flex ? '°' : ''}
  </button>
</div>
{#if task.error}<TaskStatus {task} />{/if}

<style>
  .fields {
    display: grid;
    grid-template-columns: 1fr 1fr 1.5fr 1.5fr;
    gap: 8px;
    align-items: end;
  }
</style>
