<!-- Every view's errors and warnings, each with its remedies. -->
<script lang="ts">
  import { distinct, withAdvice, type Problem } from '#shared/base/problems/problem';
  import type { Mending } from '../../state/remedies';
  import Notice from './Notice.svelte';
  import RemedyControl from './RemedyControl.svelte';

  const { problems, mending }: { problems: readonly Problem[]; mending?: Mending } = $props();
</script>

{#each distinct(problems) as problem (problem.message)}
  {@const appliers = mending?.appliers(problem) ?? {}}
  <!-- What this view cannot set is still said. -->
  {@const told = problem.remedies.filter(({ set }) => !appliers[set])}
  <Notice level={problem.level} text={withAdvice({ ...problem, remedies: told })}>
    {#each problem.remedies as remedy (`${remedy.set} ${remedy.of}`)}
      {@const apply = appliers[remedy.set]}
      {#if apply}<RemedyControl {remedy} {apply} again={() => mending?.again?.()} />{/if}
    {/each}
  </Notice>
{/each}
