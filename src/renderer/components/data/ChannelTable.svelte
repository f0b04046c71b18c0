<!-- What each channel is. Edits change how the numbers are read, never the numbers. -->
<script lang="ts">
  import {
    formatLevel,
    formatNumber,
    formatScale,
    formatShort,
    formatUnit,
  } from '#shared/base/format';
  import { parseScale } from '#shared/base/units/parse-value';
  import { AXES, QUANTITIES, QUANTITY_NAMES } from '#shared/base/units/quantities';
  import { editChannel } from '#shared/data/summary/edit-channel';
  import type { ChannelSummary, Summary } from '#shared/data/summary/summary';
  import type { ChannelSettings, ReadSettings } from '#shared/data/meaning/settings';
  import ValueField from '../controls/ValueField.svelte';

  interface Props {
    summary: Summary;
    settings: ReadSettings;
    onchange: (settings: ReadSettings) => void;
  }

  const CONVERSION_NAMES = {
    encoder: 'a speed',
    divider: 'a resistance',
    thermometer: 'a temperature',
  };

  const { summary, settings, onchange }: Props = $props();
  const id = $props.id();
  const calibrated = $derived(
    summary.channels.filter((each) => each.calibrated).map(({ name }) => name),
  );

  function edit(channel: ChannelSummary, change: ChannelSettings): void {
    onchange(editChannel(settings, summary.channels, channel, change));
  }
</script>

<div class="card stack">
  <table aria-label="Channels">
    <thead>
      <tr>
        <th>Channel</th>
        <th>Quantity</th>
        <th class="axis">Axis</th>
        <th class="short" title="The written number times the scale is in the unit">Scale</th>
        <th class="short">Unit</th>
        <th class="number level">Mean ± deviation</th>
      </tr>
    </thead>
    <tbody>
      {#each summary.channels.filter(({ calibrated, derived }) => !calibrated && !derived) as channel (channel.column)}
        {@const { name, column, quantity, mean, std } = channel}
        <tr>
          <td>
            <input
              aria-label="Name of column {column}"
              value={name}
              maxlength="200"
              onchange={({ currentTarget: { value } }) =>
                edit(channel, { name: value.trim() || undefined })}
            />
          </td>
          <td>
            <select
              aria-label="Quantity of {name}"
              bind:value={() => quantity, (chosen) => edit(channel, { quantity: chosen })}
            >
              <option value={null}>–</option>
              {#each QUANTITY_NAMES as option (option)}
                <option value={option}>{QUANTITIES[option].label}</option>
              {/each}
            </select>
          </td>
          <td>
            <select
              aria-label="Axis of {name}"
              bind:value={() => channel.axis, (axis) => edit(channel, { axis })}
            >
              {#each [null, ...AXES] as axis (axis)}<option value={axis}>
                  {axis ?? '–'}
                </option>{/each}
            </select>
          </td>
          <td>
            <ValueField
              label="Scale of {name}"
              hideLabel
              value={channel.scale}
              parse={parseScale}
              format={formatScale}
              onchange={(scale) => edit(channel, { scale })}
            />
          </td>
          <td>
            <input
              aria-label="Unit of {name}"
              list="{id}-{column}"
              value={channel.statedUnit ?? ''}
              placeholder="none"
              maxlength="40"
              onchange={({ currentTarget: { value } }) =>
                edit(channel, { unit: value.trim() || null })}
            />
            <datalist id="{id}-{column}">
              {#each quantity ? QUANTITIES[quantity].offered : [] as unit (unit)}
                <option value={unit}></option>
              {/each}
            </datalist>
          </td>
          <td class="number small">
            {formatLevel(mean, std)} ± {formatNumber(std, 2)}
            <span class="muted">{formatUnit(channel.unit)}</span>
            {#if channel.rateHz && channel.rateHz !== summary.rateHz}
              <span class="muted">at {formatShort(channel.rateHz, 3)} Hz</span>
            {/if}
          </td>
        </tr>
      {/each}
    </tbody>
  </table>
  {#each summary.channels as channel (channel.column)}
    {@const conversion = settings.channels?.[channel.column - 1]?.conversion}
    {#if settings.channels?.[channel.column - 1]?.signedBits}
      <p class="row small">
        <span class="muted">"{channel.name}" is read as signed.</span>
        <button
          class="quiet"
          aria-label="Undo the sign of {channel.name}"
          onclick={() => edit(channel, { signedBits: undefined })}
        >
          Undo
        </button>
      </p>
    {/if}
    {#if conversion}
      <p class="row small">
        <span class="muted">
          "{channel.name}" is also read as {CONVERSION_NAMES[conversion.kind]}.
        </span>
        <button
          class="quiet"
          aria-label="Undo the conversion of {channel.name}"
          onclick={() => edit(channel, { conversion: undefined })}
        >
          Undo
        </button>
      </p>
    {/if}
  {/each}
  {#if calibrated.length > 0}<p class="muted small">
      From the calibration: {calibrated.join(', ')}. Take it off to edit their raw columns.
    </p>{/if}
</div>

<style>
  .card {
    flex: none;
    padding: 6px 8px;
  }

  table {
    table-layout: fixed;
  }

  th,
  td {
    padding: 2px 3px;
  }

  tbody tr {
    border: 0;
  }

  td.number {
    white-space: normal;
  }

  .axis {
    width: 48px;
  }

  .short {
    width: 13%;
  }

  .level {
    width: 28%;
  }
</style>
