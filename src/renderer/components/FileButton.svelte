<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';

  const { label, onfile }: { label: string; onfile: (file: File) => void } = $props();
  let input: HTMLInputElement;

  function chosen(): void {
    const file = input.files?.[0];
    if (file) onfile(file);
    // So that choosing the same file again counts as a change.
    input.value = '';
  }
</script>

<button onclick={() => input.click()}><Upload />{label}</button>
<input type="file" hidden bind:this={input} onchange={chosen} />
