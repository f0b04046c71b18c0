<script lang="ts">
  import Activity from '@lucide/svelte/icons/activity';
  import Waves from '@lucide/svelte/icons/audio-waveform';
  import CircleDot from '@lucide/svelte/icons/circle-dot';
  import Crosshair from '@lucide/svelte/icons/crosshair';
  import FileCog from '@lucide/svelte/icons/file-cog';
  import FolderOpen from '@lucide/svelte/icons/folder-open';
  import Ruler from '@lucide/svelte/icons/ruler';
  import type { Component } from 'svelte';
  import { SvelteSet } from 'svelte/reactivity';
  import { VIEWS, type ViewName } from '#shared/api/bridge';
  import logo from '../../resources/icons/icon.svg';
  import CalibrateView from './analysis/CalibrateView.svelte';
  import ResponseView from './analysis/ResponseView.svelte';
  import Notice from './components/problems/Notice.svelte';
  import EstimateView from './estimate/EstimateView.svelte';
  import NoiseView from './noise/NoiseView.svelte';
  import ProfilesView from './profiles/ProfilesView.svelte';
  import RecordView from './record/RecordView.svelte';
  import ImportDialog from './recordings/ImportDialog.svelte';
  import RecordingsView from './recordings/RecordingsView.svelte';
  import { navigation } from './state/navigation.svelte';
  import { recorder } from './state/recorder.svelte';

  const PAGES: Record<ViewName, { label: string; Icon: Component; Page: Component }> = {
    record: { label: 'Record', Icon: CircleDot, Page: RecordView },
    recordings: { label: 'Recordings', Icon: FolderOpen, Page: RecordingsView },
    noise: { label: 'Noise', Icon: Activity, Page: NoiseView },
    calibrate: { label: 'Calibrate', Icon: Ruler, Page: CalibrateView },
    response: { label: 'Response', Icon: Waves, Page: ResponseView },
    estimate: { label: 'Estimate', Icon: Crosshair, Page: EstimateView },
    profiles: { label: 'Profiles', Icon: FileCog, Page: ProfilesView },
  };
  const visited = new SvelteSet<ViewName>();
  $effect(() => void visited.add(navigation.view));
</script>

<div class="app">
  <nav aria-label="Views">
    <img src={logo} alt="Sensorbench" width="30" height="30" />
    {#each VIEWS as view (view)}
      {@const { label, Icon } = PAGES[view]}
      <button
        class:live={view === 'record' && recorder.running}
        aria-current={navigation.view === view ? 'page' : undefined}
        onclick={() => (navigation.view = view)}
      >
        <Icon />{label}
      </button>
    {/each}
  </nav>
  <main>
    {#if !navigation.connected}
      <Notice
        level="error"
        text="The connection to Sensorbench is lost; trying again. A recording goes on for as long as Sensorbench runs. If it was restarted, open its new address."
      />
    {/if}
    <!-- Made when first shown. Then hidden, not removed, so that leaving a view loses nothing. -->
    {#each VIEWS.filter((view) => view === navigation.view || visited.has(view)) as view (view)}
      {@const { Page } = PAGES[view]}
      <div class="page" hidden={navigation.view !== view}><Page /></div>
    {/each}
  </main>
</div>
<ImportDialog />

<style>
  .app {
    display: flex;
    height: 100vh;
  }

  nav {
    display: flex;
    flex: none;
    flex-direction: column;
    gap: 4px;
    width: 84px;
    padding: 14px 6px;
    border-right: 1px solid var(--line);
    background: var(--sunken);
  }

  img {
    margin: 0 auto 12px;
  }

  nav button {
    flex-direction: column;
    gap: 3px;
    padding: 8px 0;
    border: 0;
    background: none;
    color: var(--muted);
    font-size: 11.5px;
  }

  nav button :global(svg) {
    width: 19px;
    height: 19px;
  }

  nav button:hover:enabled,
  nav button[aria-current] {
    background: var(--panel);
  }

  nav button[aria-current] {
    color: var(--accent);
    font-weight: 600;
  }

  nav button.live {
    color: var(--danger);
  }

  main {
    display: flex;
    flex: 1;
    flex-direction: column;
    min-width: 0;
  }

  .page {
    flex: 1;
    min-height: 0;
  }
</style>
