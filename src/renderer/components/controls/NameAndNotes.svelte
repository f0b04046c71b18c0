<script lang="ts">
  interface Props {
    name: string;
    notes: string;
    onchange: (change: { name?: string; notes?: string }) => void;
  }

  const { name, notes, onchange }: Props = $props();

  function rename(input: HTMLInputElement): void {
    if (input.value.trim()) onchange({ name: input.value });
    else input.value = name;
  }
</script>

<label>
  Name
  <input value={name} maxlength="200" onchange={({ currentTarget }) => rename(currentTarget)} />
</label>
<label>
  Notes
  <textarea
    value={notes}
    rows="2"
    maxlength="20000"
    placeholder="Sensor, range, filter, mounting…"
    onchange={({ currentTarget }) => onchange({ notes: currentTarget.value })}></textarea>
</label>
