<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import { estimate } from '../../state/estimate.svelte';
  import { library } from '../../state/library.svelte';
  import Sketch from '../results/Sketch.svelte';

  const models = $derived(
    library.models
      .flatMap(({ id, builtIn, description }) =>
        description ? [{ ...description, id, builtIn }] : [],
      )
      .sort((a, b) => Number(a.builtIn) - Number(b.builtIn)),
  );
</script>

<p class="muted">
  Choose a model to run it on a simulation. Then give it a recording of your own under Data.
</p>
<ul>
  {#each models as { id, title, description, thumbnail, builtIn, linear } (id)}
    <li>
      <button
        aria-current={id === estimate.choices.model}
        title={description}
        onclick={() => estimate.show(id)}
      >
        <span class="picture" aria-hidden="true">
          {#if thumbnail}<Sketch frame={thumbnail} colours={[0]} label={title} />{:else}<Activity
            />{/if}
        </span>
        <strong>{title}</strong>
        <span class="muted small about">{description}</span>
        <span class="row">
          <span class="tag">{id}</span>
          {#if linear}<span class="tag">linear</span>{/if}
          {#if !builtIn}<span class="tag">yours</span>{/if}
        </span>
      </button>
    </li>
  {/each}
</ul>

<style>
  ul {
    display: grid;
    grid-template-columns: repeat(auto-fill, minmax(215px, 1fr));
    gap: 10px;
    padding: 0;
    list-style: none;
  }

  li {
    min-width: 0;
  }

  button {
    flex-direction: column;
    gap: 4px;
    align-items: stretch;
    width: 100%;
    height: 100%;
    padding: 10px 12px;
    border-radius: 8px;
    font-weight: 400;
    text-align: left;
    overflow-wrap: anywhere;
  }

  button:hover:enabled,
  button[aria-current='true'] {
    border-color: var(--accent);
    background: var(--panel);
  }

  .picture {
    height: 70px;
    color: var(--series-0);
  }

  .picture :global(svg) {
    width: 100%;
    height: 100%;
    stroke-width: 0.7;
  }

  .about {
    display: -webkit-box;
    flex: 1;
    max-height: 3lh;
    overflow: hidden;
    -webkit-box-orient: vertical;
    -webkit-line-clamp: 3;
    line-clamp: 3;
  }

  .row {
    gap: 4px;
    margin-top: auto;
  }
</style>
