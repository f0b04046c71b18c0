<script lang="ts" module>
  import { SvelteMap } from 'svelte/reactivity';

  /** Unsaved text by model, which outlives the editor. */
  const drafts = new SvelteMap<string, string>();
  window.addEventListener('pagehide', () =>
    sessionStorage.setItem('drafts', JSON.stringify([...drafts])),
  );
  for (const [id, text] of JSON.parse(sessionStorage.getItem('drafts') ?? '[]'))
    drafts.set(id, text);
</script>

<script lang="ts">
  import { untrack } from 'svelte';
  import type { ModelEntry } from '#shared/api/estimate-results';
  import { formatCount } from '#shared/base/format';
  import { InputError } from '#shared/base/problems/input-error';
  import { decodeText } from '#shared/data/text/text-encoding';
  import type { ModelCheck } from '#shared/estimation/runs/describe-model';
  import { MODEL_LIMITS } from '#shared/model/files/model-schema';
  import { call } from '../../api/client';
  import { saveBlob } from '../../api/download';
  import { Task } from '../../api/task.svelte';
  import DeleteButton from '../../components/controls/DeleteButton.svelte';
  import FileButton from '../../components/controls/FileButton.svelte';
  import Notice from '../../components/problems/Notice.svelte';
  import Problems from '../../components/problems/Problems.svelte';
  import TaskStatus from '../../components/problems/TaskStatus.svelte';
  import { estimate } from '../../state/estimate.svelte';
  import { library } from '../../state/library.svelte';
  import { createEditor, type CodeEditor } from './code-editor';

  /** The pause in typing after which the text is checked. */
  const PAUSE_MS = 300;

  const { entry }: { entry: ModelEntry } = $props();
  const [checking, saving] = [new Task(), new Task()];
  let editor = $state.raw<CodeEditor | null>(null);
  let check = $state.raw<ModelCheck>(untrack(() => entry));
  let reverts = $state(0);

  const text = $derived(drafts.get(entry.id) ?? entry.text);
  const edited = $derived(text !== entry.text);
  const { description, problem } = $derived(check);

  $effect(() => {
    if (!edited) {
      untrack(() => checking.cancel());
      check = entry;
      return undefined;
    }
    const draft = text;
    const timer = setTimeout(async () => {
      check =
        (await checking.run('Checking', (job) => call('models.check', { text: draft, job }))) ??
        check;
    }, PAUSE_MS);
    return () => clearTimeout(timer);
  });

  $effect(() => editor?.mark(problem));

  function attach(element: HTMLElement): () => void {
    void reverts;
    const made = untrack(() => createEditor(element, text, (next) => drafts.set(entry.id, next)));
    editor = made;
    return () => made.destroy();
  }

  async function store(id: string | null, name: string, content: string): Promise<string> {
    const saved = await call('models.save', { id, name, text: content });
    await library.refresh();
    return saved.id;
  }

  function save(): void {
    const name = description?.name ?? entry.id;
    // Two models with one title could not be told apart in the list.
    const retitled = text.replace(/^title: ([\w ,:]+)$/m, (line, title) =>
      title === entry.description?.title ? `title: ${title} (my copy)` : line,
    );
    void saving.run('Saving', async () => {
      const { id, builtIn } = entry;
      estimate.adopt(await store(builtIn ? null : id, name, builtIn ? retitled : text));
      drafts.delete(id);
    });
  }

  function open(file: File): void {
    void saving.run('Opening', async () => {
      if (file.size > MODEL_LIMITS.characters)
        throw new InputError('limit', `${file.name} is too large to be a model.`);
      const content = decodeText(new Uint8Array(await file.arrayBuffer()));
      if (content === null)
        throw new InputError('wrongFile', `${file.name} is not a model: it is not text.`);
      estimate.chooseModel(await store(null, file.name.replace(/\.\w+$/, '') || 'model', content));
    });
  }

  function revert(): void {
    drafts.delete(entry.id);
    reverts++;
  }

  function remove(): void {
    void saving.run('Deleting', async () => {
      await call('models.delete', { id: entry.id });
      drafts.delete(entry.id);
      estimate.chooseModel(library.models[0].id);
    });
  }
</script>

<div class="row">
  <button
    class:primary={edited}
    disabled={(!edited && !entry.builtIn) || saving.busy}
    onclick={save}
  >
    {entry.builtIn ? 'Save as my own model' : 'Save the model'}
  </button>
  {#if edited}<button onclick={revert}>Undo my edits</button>{/if}
  <span class="muted small grow">
    {edited ? 'The filters use these edits once they are saved.' : ''}
  </span>
  <FileButton label="Import" onfiles={([file]) => open(file)} />
  <button onclick={() => saveBlob([text], entry.id, 'yaml')}>Export</button>
  {#if !entry.builtIn}<DeleteButton
      what={`the model "${entry.id}"`}
      consequence="Setups that use it will no longer run."
      ondelete={remove}
    />{/if}
</div>
<TaskStatus task={saving} />
<div class="card frame"><div class="editor" {@attach attach}></div></div>
{#if checking.error}
  <Problems problems={[checking.error]} />
{:else if problem}
  {@const { line, message } = problem}
  <Notice level="error" text={line ? `Line ${line}: ${message}` : message}>
    {#if line}<button class="quiet" onclick={() => editor?.goTo(line)}>Go to the line</button>{/if}
  </Notice>
{:else if description}
  {@const { linear, states, inputs, measurements } = description}
  <Notice
    level="good"
    text="A {linear ? 'linear' : 'nonlinear'} model with {formatCount(
      states.length,
      'state',
    )}, {formatCount(inputs.length, 'input')} and {formatCount(
      measurements.length,
      'measurement',
    )}."
  />
{/if}

<style>
  .frame {
    position: relative;
    flex: 1 0 200px;
    overflow: hidden;
  }

  .frame:focus-within {
    border-color: var(--accent);
  }

  .editor {
    position: absolute;
    inset: 0;
  }
</style>
