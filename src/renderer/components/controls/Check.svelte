<script lang="ts">
  interface Props {
    label: string;
    hideLabel?: boolean;
    checked: boolean | undefined;
    onchange: (checked: boolean) => void;
  }

  const { label, hideLabel = false, checked, onchange }: Props = $props();
</script>

<label class="check">
  <input type="checkbox" bind:checked={() => checked ?? false, onchange} />
  <span class:unseen={hideLabel}>{label}</span>
</label>
