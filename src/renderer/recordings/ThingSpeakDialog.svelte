<!-- The address and the channel are remembered. The keys never are. -->
<script lang="ts">
  import { untrack } from 'svelte';
  import type { RecorderStatus } from '#shared/api/results';
  import { InputError } from '#shared/base/problems/input-error';
  import { describePushed } from '#shared/data/devices/thingspeak/describe-pushed';
  import {
    accessSchema,
    pushSchema,
    THINGSPEAK_URL,
    type Access,
    type Pushed,
    type PushOptions,
  } from '#shared/data/devices/thingspeak/settings';
  import { call } from '../api/client';
  import { Task } from '../api/task.svelte';
  import Tabs from '../components/controls/Tabs.svelte';
  import PortSelect from '../components/data/PortSelect.svelte';
  import Modal from '../components/layout/Modal.svelte';
  import Problems from '../components/problems/Problems.svelte';
  import TaskStatus from '../components/problems/TaskStatus.svelte';
  import { browser } from '../state/browser.svelte';
  import { library } from '../state/library.svelte';
  import type { Mending } from '../state/remedies';

  /** With `running`, that recording is pushed as it grows. */
  const { running, onclose }: { running?: RecorderStatus; onclose: () => void } = $props();
  let port = $state(0);
  const task = new Task();
  let direction = $state<'Pull' | 'Push'>(untrack(() => (running ? 'Push' : 'Pull')));
  const typed = $state({
    url: localStorage.getItem('thingspeak url') ?? THINGSPEAK_URL,
    channel: localStorage.getItem('thingspeak channel') ?? '',
    readKey: '',
    writeKey: '',
    columns: '',
    start: '',
  });
  let pushed = $state.raw<Pushed>();
  const given = (text: string): string | undefined => text.trim() || undefined;

  function access(): Access {
    const parsed = accessSchema.safeParse({
      url: given(typed.url),
      channel: Number(typed.channel),
      readKey: given(typed.readKey),
    });
    if (!parsed.success)
      throw new InputError(
        'badValue',
        "Give the channel's number, and an address that starts with https://.",
      );
    localStorage.setItem('thingspeak url', typed.url);
    localStorage.setItem('thingspeak channel', typed.channel);
    return parsed.data;
  }

  async function pull(): Promise<void> {
    const added = await task.run('Fetching', (job) =>
      call('thingspeak.pull', { access: access(), job }),
    );
    if (!added) return;
    await library.refresh();
    onclose();
    await browser.show(added.id);
  }

  function options(): PushOptions {
    const parsed = pushSchema.safeParse({
      writeKey: given(typed.writeKey),
      columns: given(typed.columns)
        ?.split(',')
        .map((name) => name.trim()),
      start: given(typed.start),
    });
    if (parsed.success) return parsed.data;
    throw new InputError('badValue', 'Give the write key, and any start as 2026-05-04T09:30:00Z.');
  }

  async function push(id: string): Promise<void> {
    pushed = undefined;
    pushed = await task.run('Sending', (job) =>
      call('thingspeak.push', {
        id,
        span: browser.span,
        options: options(),
        access: access(),
        job,
      }),
    );
  }

  async function pushLive(id: string): Promise<void> {
    await task.run('Starting', () =>
      call('live.push', { id, port, options: options(), access: access() }),
    );
    if (!task.error) onclose();
  }

  const mending: Mending = {
    appliers: () => ({
      columns: (value) => (typed.columns = value),
      start: (value) => (typed.start = value),
    }),
    again: () => (running ? pushLive(running.id) : browser.id && push(browser.id)),
  };

  function close(): void {
    task.cancel();
    onclose();
  }
</script>

<Modal title="ThingSpeak" onclose={close}>
  <fieldset class="stack" disabled={task.busy}>
    {#if running}<PortSelect
        count={running.ports.length}
        value={port}
        onchange={(chosen) => (port = chosen)}
      />{:else}<Tabs label="Direction" options={['Pull', 'Push']} bind:value={direction} />{/if}
    <p class="muted small">
      {#if running}
        Stores each second's mean of "{running.name}", from its start and for as long as it runs.
      {:else if direction === 'Pull'}
        Makes a recording of a whole channel.
      {:else if browser.entry}
        Stores each second's mean of {Object.keys(browser.span).length > 0
          ? 'the chosen span of'
          : ''} "{browser.entry.name}", 16 minutes of it every 15 s.
      {:else}
        Close this and choose a recording first.
      {/if}
    </p>
    <div class="pair">
      <label>Address <input bind:value={typed.url} /></label>
      <label>Channel number <input inputmode="numeric" bind:value={typed.channel} /></label>
    </div>
    <label>
      Read key <input
        type="password"
        autocomplete="off"
        placeholder="for a private channel"
        bind:value={typed.readKey}
      />
    </label>
    {#if direction === 'Push'}
      <label>
        Write key <input type="password" autocomplete="off" bind:value={typed.writeKey} />
      </label>
      <div class="pair">
        <label>Columns <input placeholder="all, or gx, gy" bind:value={typed.columns} /></label>
        <label>Start <input placeholder="when it was recorded" bind:value={typed.start} /></label>
      </div>
    {/if}
  </fieldset>
  <TaskStatus {task} {mending} />
  {#if pushed && direction === 'Push'}
    <p role="status">{describePushed(pushed)}</p>
    <Problems problems={pushed.problems} />
  {/if}
  {#snippet actions()}
    {@const { entry } = browser}
    <button onclick={close}>{task.busy ? 'Stop and close' : 'Close'}</button>
    {#if running}
      <button class="primary" disabled={task.busy} onclick={() => pushLive(running.id)}>
        Start pushing
      </button>
    {:else if direction === 'Pull'}
      <button class="primary" disabled={task.busy} onclick={pull}>Pull the channel</button>
    {:else}
      <button
        class="primary"
        disabled={task.busy || !entry}
        onclick={() => entry && push(entry.id)}
      >
        Push the recording
      </button>
    {/if}
  {/snippet}
</Modal>
