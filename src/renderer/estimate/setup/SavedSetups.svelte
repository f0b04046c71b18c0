<script lang="ts">
  import { filterLabels } from '#shared/estimation/filters/filter-settings';
  import { choicesSchema, type Setup } from '#shared/estimation/runs/setup';
  import { call } from '../../api/client';
  import { Task } from '../../api/task.svelte';
  import DeleteButton from '../../components/controls/DeleteButton.svelte';
  import Modal from '../../components/layout/Modal.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { library } from '../../state/library.svelte';

  let showing = $state(false);
  let name = $derived(estimate.model?.title ?? '');
  const task = new Task();
  const replaces = $derived(library.setups.some(({ setup }) => setup?.name === name.trim()));

  async function save(): Promise<void> {
    const { choices, preview } = estimate;
    // A column that was only suggested must be named, for the command line to find it too.
    const suggested = preview?.bindings.flatMap(({ name: signal, by, column }) =>
      by === 'quantity' ? [[signal, column]] : [],
    );
    const settings = {
      ...choices.settings,
      map: { ...Object.fromEntries(suggested ?? []), ...choices.settings.map },
    };
    if (
      await task.run('Saving', () =>
        call('setups.save', { name, choices: { ...choices, settings } }),
      )
    )
      showing = false;
  }

  function open(setup: Setup): void {
    estimate.replace(choicesSchema.parse(setup));
    [name, showing, estimate.tab] = [setup.name, false, 'Setup'];
  }
</script>

<button onclick={() => (showing = true)}>Save or open a setup…</button>
{#if showing}
  <Modal title="Setups" onclose={() => (showing = false)}>
    <p class="muted small">
      A setup holds the model, data, profile and filters, and each value that you changed.
    </p>
    {#each library.setups as { id, setup, problem } (id)}
      <div class="row card">
        <div class="grow">
          <h3>{setup?.name ?? id}</h3>
          <p class="muted small">
            {setup ? `${setup.model}: ${filterLabels(setup.filters).join(', ')}` : problem}
          </p>
        </div>
        {#if setup}<button aria-label="Open {setup.name}" onclick={() => open(setup)}>
            Open
          </button>{/if}
        <DeleteButton
          compact
          what={`"${setup?.name ?? id}"`}
          consequence="Its model, data and profile are kept."
          ondelete={() => void task.run('Deleting', () => call('setups.delete', { id }))}
        />
      </div>
    {/each}
    <label>Name of this setup <input maxlength="200" bind:value={name} /></label>
    <TaskStatus {task} />
    {#snippet actions()}
      <button onclick={() => (showing = false)}>Close</button>
      <button class="primary" disabled={!name.trim()} onclick={save}>
        {replaces ? 'Replace' : 'Save'} the setup
      </button>
    {/snippet}
  </Modal>
{/if}

<style>
  h3 {
    overflow-wrap: anywhere;
  }
</style>
