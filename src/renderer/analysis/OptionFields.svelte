<script lang="ts">
  import Check from '../components/controls/Check.svelte';
  import Select from '../components/controls/Select.svelte';
  import ValueField from '../components/controls/ValueField.svelte';
  import { profileOptions, recordingOptions } from '../state/library-options';
  import type { Workbench } from './workbench.svelte';

  const { bench }: { bench: Workbench } = $props();
  const { form, options, columns } = $derived(bench);

  /** Every column that holds the same quantity as the chosen one, as several sensors. */
  function together(chosen: unknown): [string, string][] {
    const quantity = columns.find(({ name }) => name === String(chosen).split(',')[0])?.quantity;
    const alike = columns
      .filter((column) => column.quantity === quantity && column.name !== options.angle)
      .map(({ name }) => name);
    return alike.length > 1 ? [[alike.join(), `All ${alike.length}, as several sensors`]] : [];
  }
</script>

{#each bench.fields as field (field.key)}
  {@const { key, label } = field}
  {@const value = options[key]}
  {#if field.kind === 'column'}
    <Select
      {label}
      options={[
        ...(field.none ? [[undefined, field.none] as const] : []),
        ...columns.map(({ name }) => [name, name] as const),
        ...(field.several ? together(value) : []),
      ]}
      value={value as string | undefined}
      missing={columns.length > 0 ? 'Choose a column' : 'No data yet'}
      onchange={(name) => bench.change({ [key]: name }, name === undefined)}
    />
  {:else if field.kind === 'columns'}
    <label>
      {label}
      <input
        placeholder={field.placeholder}
        value={Array.isArray(value) ? value.join(', ') : ''}
        onchange={({ currentTarget: { value: text } }) =>
          bench.change({
            [key]: text.trim() ? text.split(',').map((name) => name.trim()) : undefined,
          })}
      />
    </label>
  {:else if field.kind === 'text'}
    <label>
      {label}
      <input
        placeholder={field.placeholder}
        value={value ?? ''}
        onchange={({ currentTarget }) =>
          bench.change({ [key]: currentTarget.value.trim() || undefined })}
      />
    </label>
  {:else if field.kind === 'value'}
    <ValueField
      {label}
      placeholder={field.placeholder}
      parse={field.parse}
      format={field.format}
      value={value as number | undefined}
      onchange={(next) => bench.change({ [key]: next })}
    />
  {:else if field.kind === 'choice'}
    <Select
      {label}
      options={field.choices}
      value={value as string | undefined}
      onchange={(next) => bench.change({ [key]: next })}
    />
  {:else}
    <Check {label} checked={!!value} onchange={(next) => bench.change({ [key]: next })} />
  {/if}
{/each}
{#if form.takesStill}
  <Select
    label="Its noise, from a still recording"
    options={[[undefined, 'None'], ...recordingOptions()]}
    value={bench.still}
    onchange={(id) => (bench.still = id)}
  />
{/if}
{#if form.profile}
  <Select
    label={form.profile}
    options={[[undefined, 'None'], ...profileOptions(true)]}
    value={bench.profile}
    onchange={(id) => (bench.profile = id)}
  />
{/if}
