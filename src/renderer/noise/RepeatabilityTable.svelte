<script lang="ts">
  import type { Repeatability } from '#shared/analysis/noise/repeatability';
  import { formatNumber, formatPercent, formatUnit } from '#shared/base/format';
  import { coefficientUnit } from '#shared/profile/noise/coefficient-units';
  import { MAIN_TERMS, TERM_SHAPES } from '#shared/profile/noise/terms';

  const { channel, runs }: { channel: Repeatability; runs: number } = $props();
</script>

<div class="card">
  <table aria-label="Repeatability of {channel.name}">
    <thead>
      <tr><th>Term</th><th>Mean</th><th>Coefficient of variation</th><th>Resolved in</th></tr>
    </thead>
    <tbody>
      {#each MAIN_TERMS as term (term)}
        {@const spread = channel[term]}
        <tr>
          <th scope="row">{TERM_SHAPES[term].symbol}</th>
          <td>
            {formatNumber(spread.mean)}
            {spread.mean === null ? '' : formatUnit(coefficientUnit(term, channel.unit))}
          </td>
          <td>{spread.cv === null ? '–' : formatPercent(spread.cv)}</td>
          <td>{spread.runs} of {runs} runs</td>
        </tr>
      {/each}
    </tbody>
  </table>
</div>
