<script lang="ts">
  import { newProfile } from '#shared/profile/profile';
  import { noiseEntries, withNoise, type NoiseRun } from '#shared/profile/store-noise';
  import { formatCount } from '#shared/units/format';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import TaskStatus from '../components/TaskStatus.svelte';
  import { estimate } from '../estimate/estimate.svelte';
  import { showProfile } from '../profiles/shown-profile.svelte';
  import { library } from '../state/library.svelte';

  const { runs, recording }: { runs: NoiseRun[]; recording: string } = $props();
  const task = new Task();
  const list = $props.id();
  let name = $derived(runs[0].origin.name);

  const own = $derived(
    library.profiles.flatMap(({ id, builtIn, profile }) =>
      profile && !builtIn ? [{ id, profile }] : [],
    ),
  );
  const target = $derived(own.find(({ profile }) => profile.name === name.trim()));
  const effect = $derived.by(() => {
    const entries = noiseEntries(runs, '');
    const what = `${formatCount(entries.length, 'channel')}${runs.length > 1 ? `, the mean of ${runs.length} runs` : ''}`;
    if (!target) return `A new profile with ${what}.`;
    const before = target.profile.noise.length;
    const replaced = before + entries.length - withNoise(target.profile, entries).noise.length;
    return `Adds ${what}${replaced > 0 ? `, in place of ${replaced} in that profile` : ''}.`;
  });

  function save(): Promise<string | undefined> {
    return task.run('Saving', async () => {
      const noise = noiseEntries(runs, new Date().toISOString());
      const profile = withNoise(newProfile(name.trim()), noise);
      const { id } = target ?? (await call('profiles.create', { profile }));
      if (target?.id === id) await call('profiles.addNoise', { id, noise });
      await library.refresh();
      return id;
    });
  }

  async function saveAndShow(): Promise<void> {
    const id = await save();
    if (id) showProfile(id);
  }

  async function saveAndEstimate(): Promise<void> {
    const id = await save();
    if (id) await estimate.useNoise(id, recording, runs[0]);
  }
</script>

<label>Profile <input {list} maxlength="200" bind:value={name} /></label>
<datalist id={list}>
  {#each own as { id, profile } (id)}<option value={profile.name}></option>{/each}
</datalist>
<p class="muted small">{effect}</p>
<TaskStatus {task} />
<button
  disabled={!name.trim() || task.busy}
  title="Saves the profile, and runs filters with it"
  onclick={saveAndEstimate}
>
  Use in estimator
</button>
<button class="primary" disabled={!name.trim() || task.busy} onclick={saveAndShow}>
  Save to profile
</button>
