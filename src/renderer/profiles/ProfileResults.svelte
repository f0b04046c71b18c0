<script lang="ts">
  import { describeOrigins } from '#shared/export/provenance';
  import { describeResults, type DescribedResult } from '#shared/profile/describe-results';
  import { problemsOf } from '#shared/profile/origin';
  import type { Profile } from '#shared/profile/profile';
  import DeleteButton from '../components/controls/DeleteButton.svelte';
  import Facts from '../components/layout/Facts.svelte';
  import Problems from '../components/problems/Problems.svelte';

  const { profile, onremove }: { profile: Profile; onremove: (result: DescribedResult) => void } =
    $props();
</script>

<div>
  {#each describeResults(profile) as result (`${result.part} ${result.index}`)}
    {@const { title, facts } = result}
    <section class="card stack" aria-label={title}>
      <header class="row">
        <h3 class="grow">{title}</h3>
        <DeleteButton
          compact
          what={`"${title}"`}
          consequence="It is removed from this profile; its data are kept."
          ondelete={() => onremove(result)}
        />
      </header>
      <Facts {facts} />
      <p class="muted small">Origin: {describeOrigins([result])[0]}.</p>
      <Problems problems={problemsOf([result])} />
    </section>
  {/each}
</div>

<style>
  div {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(290px, 1fr));
    gap: 10px;
    overflow-wrap: anywhere;
  }
</style>
