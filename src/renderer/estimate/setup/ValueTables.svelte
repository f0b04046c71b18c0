<!-- Every number that the filters run with, where it came from, and a field to override it. -->
<script lang="ts">
  import { formatShort, formatUnit } from '#shared/base/format';
  import { parseNonNegative, parseNumber } from '#shared/base/units/parse-value';
  import type { RunPreview } from '#shared/estimation/design/preview-run';
  import { own, valueLabel, type ValueKind } from '#shared/model/files/model-settings';
  import Check from '../../components/controls/Check.svelte';
  import ValueField from '../../components/controls/ValueField.svelte';
  import { estimate } from '../../state/estimate.svelte';

  const GROUPS: [title: string, kinds: ValueKind[]][] = [
    ['Noise', ['noise', 'processNoise']],
    ['Parameters', ['parameter']],
    ['Initial estimate', ['initial', 'initialStd']],
  ];

  const { preview }: { preview: RunPreview } = $props();
  const { settings } = $derived(estimate.choices);
</script>

{#each GROUPS as [title, kinds] (title)}
  {@const values = preview.values.filter(({ kind }) => kinds.includes(kind))}
  {#if values.length > 0}
    <section class="card" aria-label={title}>
      <table>
        <thead>
          <tr>
            <th><h3>{title}</h3></th><th class="number">Value</th><th>Your own</th><th>From</th>
          </tr>
        </thead>
        <tbody>
          {#each values as each (`${each.kind} ${each.name}`)}
            {@const { kind, name, value, unit, source, origin } = each}
            {@const about =
              kind === 'parameter' &&
              estimate.model?.parameters.find((other) => other.name === name)?.description}
            <tr>
              <th scope="row">{valueLabel(each)}</th>
              <td class="number">
                {formatShort(value)} <span class="muted">{formatUnit(unit)}</span>
              </td>
              <td>
                <ValueField
                  label={valueLabel(each)}
                  hideLabel
                  value={own(settings[kind], name)}
                  parse={kind === 'parameter' || kind === 'initial'
                    ? parseNumber
                    : parseNonNegative}
                  onchange={(next) => estimate.set(kind, name, next)}
                />
              </td>
              <td class="small muted">
                <div class="row">
                  <span class="grow">
                    {#if source === 'profile'}<span class="tag profile">profile</span>{/if}
                    {origin}{about ? `. ${about}` : ''}
                  </span>
                  {#if kind === 'parameter'}
                    <span role="group" aria-label={name}>
                      <Check
                        label="Estimate"
                        checked={settings.estimated?.includes(name)}
                        onchange={(on) => estimate.estimateParameter(name, on)}
                      />
                    </span>
                  {/if}
                </div>
              </td>
            </tr>
          {/each}
        </tbody>
      </table>
    </section>
  {/if}
{/each}

<style>
  table {
    table-layout: fixed;
  }

  thead th:nth-child(-n + 2) {
    width: 21%;
  }

  thead th:nth-child(3) {
    width: 12%;
  }

  h3 {
    color: var(--ink);
  }

  tbody th {
    font-weight: 500;
  }

  .row {
    flex-wrap: nowrap;
    align-items: baseline;
    overflow-wrap: anywhere;
  }

  .profile {
    background: var(--accent-wash);
    color: var(--accent);
  }
</style>
