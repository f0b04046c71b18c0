<!-- N, B and K of many channels, from an analysis or a profile. -->
<script
  lang="ts"
  generics="Row extends { name: string; unit: string | null } & Partial<Record<MainTerm, Figures>>"
>
  import type { Snippet } from 'svelte';
  import { describeCoefficient, type Figures } from '#shared/profile/noise/describe-coefficient';
  import { MAIN_TERMS, TERM_SHAPES, type MainTerm } from '#shared/profile/noise/terms';

  const { rows, action }: { rows: Row[]; action?: Snippet<[Row]> } = $props();
</script>

<div class="card">
  <table aria-label="Noise of each channel">
    <thead>
      <tr>
        <th>Channel</th>
        {#each MAIN_TERMS as term (term)}
          <th>{TERM_SHAPES[term].symbol}, {TERM_SHAPES[term].label.toLowerCase()}</th>
        {/each}
        {#if action}<th><span class="unseen">Actions</span></th>{/if}
      </tr>
    </thead>
    <tbody>
      {#each rows as row, index (index)}
        <tr>
          <th scope="row">{row.name}</th>
          {#each MAIN_TERMS as term (term)}
            {@const { value, unit, interval, datasheet } = describeCoefficient(
              term,
              row[term],
              row.unit,
            )}
            <td>
              <strong>{value}</strong> <span class="small">{unit}</span>
              <p class="muted small">{interval}</p>
              <p class="muted small">{datasheet}</p>
            </td>
          {/each}
          {#if action}<td>{@render action(row)}</td>{/if}
        </tr>
      {/each}
    </tbody>
  </table>
</div>

<style>
  .card {
    padding: 4px 6px;
  }

  strong {
    font-weight: 600;
    white-space: nowrap;
  }

  tbody th {
    min-width: 72px;
  }
</style>
