<script lang="ts">
  import Upload from '@lucide/svelte/icons/upload';

  interface Props {
    label: string;
    multiple?: boolean;
    onfiles: (files: File[]) => void;
  }

  const { label, multiple = false, onfiles }: Props = $props();
  let input: HTMLInputElement;

  function chosen(): void {
    if (input.files?.length) onfiles([...input.files]);
    // So that choosing the same file again counts as a change.
    input.value = '';
  }
</script>

<button onclick={() => input.click()}><Upload />{label}</button>
<input type="file" hidden {multiple} bind:this={input} onchange={chosen} />
