<!-- Reads a recording as a known device, or keeps how it is read for the next one. -->
<script lang="ts">
  import type { Summary } from '#shared/data/summary/summary';
  import { BUILT_IN_PRESETS } from '#shared/data/devices/presets/built-in';
  import type { ReadSettings } from '#shared/data/meaning/settings';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import { library } from '../../state/library.svelte';
  import { readingAppliers, recordingsOf, type Mending } from '../../state/remedies';
  import DeleteButton from '../controls/DeleteButton.svelte';
  import Select from '../controls/Select.svelte';
  import Tabs from '../controls/Tabs.svelte';
  import Modal from '../layout/Modal.svelte';
  import TaskStatus from '../problems/TaskStatus.svelte';

  interface Props {
    id: string;
    summary: Summary;
    onchange: (settings: ReadSettings) => void;
  }

  const { id, summary, onchange }: Props = $props();
  const task = new Task();
  let open = $state(false);
  let mode = $state<'Apply' | 'Save'>('Apply');
  let name = $state('mpu6050');
  let options = $state<Record<string, string>>({});
  let ownName = $state('');

  const builtIn = $derived(BUILT_IN_PRESETS.get(name));
  const saved = $derived(library.presets.find((entry) => entry.id === name));
  const columns = $derived(
    summary.channels.flatMap((channel) =>
      channel.derived ? [] : [[String(channel.column), channel.name] as const],
    ),
  );

  async function apply(): Promise<void> {
    const settings = await task.run('Applying', () =>
      call('presets.settings', { id, preset: { name, options } }),
    );
    if (!settings) return;
    onchange(settings);
    open = false;
  }

  const mending: Mending = {
    appliers: (problem) => ({
      ...readingAppliers(recordingsOf(problem, [id])),
      presetOption: (value, { of = [] }) => (options[of[0].replace(/^.*:/, '')] = value),
    }),
    again: apply,
  };

  async function save(): Promise<void> {
    if (await task.run('Saving', () => call('presets.save', { id, name: ownName }))) open = false;
  }
</script>

<button onclick={() => (open = true)}>Device preset…</button>

{#if open}
  <Modal title="Device preset" onclose={() => (open = false)}>
    <Tabs label="Action" options={['Apply', 'Save']} bind:value={mode} />
    {#if mode === 'Apply'}
      <Select
        label="Device"
        options={[
          ...[...BUILT_IN_PRESETS].map(([key, { title }]) => [key, title] as const),
          ...library.presets.map((entry) => [entry.id, entry.preset?.name ?? entry.id] as const),
        ]}
        value={name}
        onchange={(chosen) => ([name, options, task.error] = [chosen, {}, null])}
      />
      <p class="muted small">
        {builtIn?.about ?? saved?.problem ?? 'The names, units and scales that you saved.'}
      </p>
      {#each Object.entries(builtIn?.options ?? {}) as [key, { label, choices, otherwise }] (key)}
        {#if choices || key === 'column'}
          <Select
            {label}
            options={choices?.map((choice) => [choice, choice] as const) ?? columns}
            value={options[key] ?? choices?.[0]}
            onchange={(value) => (options[key] = value)}
          />
        {:else}
          <label>
            {label}
            <input
              placeholder={otherwise === '' ? 'optional' : otherwise}
              bind:value={options[key]}
            />
          </label>
        {/if}
      {/each}
    {:else}
      <p class="muted small">
        Keeps this recording's baud rate, format, names, units and scales, to be chosen in Record. A
        preset of the same name is replaced.
      </p>
      <label>Preset name <input maxlength="200" bind:value={ownName} /></label>
    {/if}
    <TaskStatus {task} {mending} />
    {#snippet actions()}
      {#if mode === 'Apply' && saved}
        <DeleteButton
          what="this preset"
          consequence="Recordings that were made with it stay as they are."
          ondelete={() => task.run('Deleting', () => call('presets.delete', { id: name }))}
        />
      {/if}
      <button onclick={() => (open = false)}>Close</button>
      {#if mode === 'Apply'}
        <button class="primary" onclick={apply}>Apply the preset</button>
      {:else}
        <button class="primary" disabled={!ownName.trim()} onclick={save}>Save the preset</button>
      {/if}
    {/snippet}
  </Modal>
{/if}
