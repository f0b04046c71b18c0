<!-- Saves a result to a new or an existing profile, and goes on to the next step. -->
<script lang="ts">
  import { newProfile, type Profile } from '#shared/profile/profile';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { library } from '../state/library.svelte';
  import { showProfile } from '../state/shown-profile.svelte';

  interface Props {
    suggested: string;
    /** What saving would do to this profile, or to a new one. */
    effect: (profile: Profile | undefined) => string;
    add: (id: string) => Promise<void>;
    onuse?: (id: string) => Promise<void>;
  }

  const { suggested, effect, add, onuse }: Props = $props();
  const task = new Task();
  const list = $props.id();
  let name = $derived(suggested);

  const own = $derived(
    library.profiles.flatMap(({ id, builtIn, profile }) =>
      profile && !builtIn ? [{ id, profile }] : [],
    ),
  );
  const target = $derived(own.find(({ profile }) => profile.name === name.trim()));
  const disabled = $derived(!name.trim() || task.busy);

  async function save(next: (id: string) => unknown): Promise<void> {
    const saved = await task.run('Saving', async () => {
      const { id } =
        target ?? (await call('profiles.create', { profile: newProfile(name.trim()) }));
      await add(id);
      await library.refresh();
      return id;
    });
    if (saved) await next(saved);
  }
</script>

<label>Profile <input {list} maxlength="200" bind:value={name} /></label>
<datalist id={list}>
  {#each own as { id, profile } (id)}<option value={profile.name}></option>{/each}
</datalist>
<p class="muted small">{effect(target?.profile)}</p>
<TaskStatus {task} />
{#if onuse}
  <button
    {disabled}
    title="Saves the profile, and runs filters with it"
    onclick={() => save(onuse)}
  >
    Use in estimator
  </button>
{/if}
<button class="primary" {disabled} onclick={() => save(showProfile)}>Save to profile</button>
