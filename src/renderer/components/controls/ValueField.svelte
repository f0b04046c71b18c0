<!-- A typed value that is checked when it is entered. Empty means "not set". -->
<script lang="ts">
  import { messageOf } from '#shared/base/problems/input-error';

  interface Props {
    label: string;
    hideLabel?: boolean;
    value: number | undefined;
    placeholder?: string;
    /** Throws a sentence for text that it refuses. */
    parse: (text: string) => number;
    format?: (value: number) => string;
    onchange: (value: number | undefined) => void;
  }

  const {
    label,
    hideLabel = false,
    value,
    placeholder,
    parse,
    format = String,
    onchange,
  }: Props = $props();
  const shown = $derived(value === undefined ? '' : format(value));
  // A new value from outside replaces the refused text, and with it the complaint.
  let problem = $derived((void shown, ''));

  function entered(input: HTMLInputElement): void {
    try {
      const parsed = input.value.trim() === '' ? undefined : parse(input.value);
      problem = '';
      onchange(parsed);
    } catch (error) {
      problem = messageOf(error);
    }
  }
</script>

<div>
  <label>
    <span class:unseen={hideLabel}>{label}</span>
    <input
      value={shown}
      {placeholder}
      aria-invalid={problem !== ''}
      onchange={({ currentTarget }) => entered(currentTarget)}
      {@attach (input) => input.setCustomValidity(problem)}
    />
  </label>
  {#if problem}<p class="small" role="alert">{problem}</p>{/if}
</div>

<style>
  div {
    min-width: 0;
  }

  p {
    color: var(--danger);
  }
</style>
