<script lang="ts">
  import type { Exported } from '#shared/export/exporter';

  const { exported }: { exported: Exported } = $props();

  /** A shadow root keeps the report's styles and the app's apart. Its markup has every user's text escaped. */
  function show(host: HTMLElement): void {
    const root = host.shadowRoot ?? host.attachShadow({ mode: 'open' });
    const sheet = new CSSStyleSheet();
    sheet.replaceSync(exported.page?.style ?? '');
    root.adoptedStyleSheets = [sheet];
    root.innerHTML = exported.page?.body ?? '';
  }
</script>

<section aria-label="Preview of the export">
  {#if exported.page}<div {@attach show}></div>{:else}<pre>{exported.text}</pre>{/if}
</section>

<style>
  pre {
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
</style>
