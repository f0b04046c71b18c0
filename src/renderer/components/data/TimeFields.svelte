<!-- Corrections to where a table's time comes from. -->
<script lang="ts">
  import { formatShort, formatUnit } from '#shared/base/format';
  import { parsePositive } from '#shared/base/units/parse-value';
  import type { Summary } from '#shared/data/summary/summary';
  import {
    CLOCK_KINDS,
    TIME_UNITS,
    type ClockKind,
    type ReadSettings,
    type TimeUnit,
  } from '#shared/data/meaning/settings';
  import ValueField from '../controls/ValueField.svelte';

  interface Props {
    summary: Summary;
    settings: ReadSettings;
    onchange: (settings: ReadSettings) => void;
  }

  const CLOCK_LABELS = {
    even: 'even, with losses',
    late: 'late or bunched',
    uneven: 'uneven by design',
  };

  const { summary, settings, onchange }: Props = $props();
  const found = $derived(summary.timeColumn);
  const choice = $derived(settings.time === null ? 'none' : (settings.time?.column ?? 'detect'));

  function chooseColumn(column: typeof choice): void {
    const time = typeof column === 'number' ? { column } : column === 'none' ? null : undefined;
    onchange({ ...settings, time });
  }

  function chooseClock(kind: ClockKind | ''): void {
    onchange({ ...settings, clock: kind || undefined });
  }

  function chooseUnit(unit: TimeUnit | ''): void {
    if (found)
      onchange({ ...settings, time: { column: found.column - 1, unit: unit || undefined } });
  }
</script>

<div class="fields">
  <label>
    Time column
    <select bind:value={() => choice, chooseColumn}>
      <option value="detect">
        {choice === 'detect'
          ? `${found ? summary.columns[found.column - 1] : 'none'} (auto)`
          : 'Auto'}
      </option>
      <option value="none">None</option>
      {#each summary.columns as name, column (column)}<option value={column}>{name}</option>{/each}
    </select>
  </label>
  <label>
    Time unit
    <select disabled={!found} bind:value={() => settings.time?.unit ?? '', chooseUnit}>
      <option value="">
        {found && !settings.time?.unit ? `${formatUnit(found.unit)} (auto)` : 'Auto'}
      </option>
      {#each TIME_UNITS as unit (unit)}<option value={unit}>{formatUnit(unit)}</option>{/each}
    </select>
  </label>
  <label>
    Clock
    <select
      aria-label="Clock"
      disabled={!summary.clock}
      bind:value={() => settings.clock ?? '', chooseClock}
    >
      <option value="">
        {summary.clock && !settings.clock ? `${summary.clock.kind} (auto)` : 'Auto'}
      </option>
      {#each CLOCK_KINDS as kind (kind)}<option value={kind}>{CLOCK_LABELS[kind]}</option>{/each}
    </select>
  </label>
  <ValueField
    label="Sample rate (Hz)"
    placeholder={summary.rateHz ? formatShort(summary.rateHz) : 'not known'}
    value={settings.rateHz}
    parse={(text) => parsePositive(text, 'frequency')}
    onchange={(rateHz) => onchange({ ...settings, rateHz })}
  />
</div>

<style>
  .fields {
    display: grid;
    grid-template-columns: repeat(auto-fit, minmax(98px, 1fr));
    gap: 8px;
  }
</style>
