<!-- Cells of text, with the headings in the first row. -->
<script lang="ts">
  const { rows }: { rows: string[][] } = $props();
</script>

<table>
  <thead>
    <tr>
      {#each rows[0] as heading, i (i)}
        {#if heading}<th class:number={i > 0}>{heading}</th>{:else}<td></td>{/if}
      {/each}
    </tr>
  </thead>
  <tbody>
    {#each rows.slice(1) as [label, ...cells], row (row)}
      <tr>
        <th scope="row">{label}</th>{#each cells as cell, i (i)}<td class="number">
            {cell}
          </td>{/each}
      </tr>
    {/each}
  </tbody>
</table>

<style>
  thead th {
    white-space: normal;
  }

  tbody th {
    font-weight: 500;
    overflow-wrap: normal;
  }
</style>
