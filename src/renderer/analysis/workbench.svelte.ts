import type { Analysis } from '#shared/analysis/analysis';
import { requestSchema } from '#shared/analysis/requests';
import type { CallArguments } from '#shared/api/calls';
import { InputError } from '#shared/base/problems/input-error';
import { columnMeanings } from '#shared/data/meaning/column-header';
import type { Span } from '#shared/data/meaning/settings';
import { call } from '../api/client';
import { Task } from '../api/task.svelte';
import { addExample } from '../state/example';
import { library } from '../state/library.svelte';
import type { Column, Form, Options } from './forms';

export const SOURCES = ['Recordings', 'Table', 'Live'] as const;

/** One analysis: what it is asked, and its last answer. */
export class Workbench {
  source = $state<(typeof SOURCES)[number]>('Recordings');
  private picked = $state.raw<string[]>([]);
  span = $state.raw<Span>({});
  private typed = $state('');
  private holdsSimulated = false;
  still = $state<string>();
  profile = $state<string>();
  /** Null is a column that the user chose to be none. */
  private set = $state.raw<Record<string, Options[string] | null>>({});
  private recorded = $state.raw<Column[]>([]);
  answer = $state.raw<{ key: string; analysis: Analysis } | null>(null);
  readonly task = new Task();
  private readonly reading = new Task();
  private columnsRead = Promise.resolve();

  constructor(readonly form: Form) {
    this.typed = localStorage.getItem(`table ${form.method}`) ?? `${form.table ?? ''}\n`;
    this.holdsSimulated = localStorage.getItem(`simulated ${form.method}`) === 'true';
  }

  get table(): string {
    return this.typed;
  }

  /** Kept across a reload, since it may be an hour's work. */
  set table(text: string) {
    this.typed = text;
    localStorage.setItem(`table ${this.form.method}`, text);
    if (!text.trim().includes('\n')) this.markSimulated(false);
  }

  /** A table with a simulated device's reading in it stays simulated until it is emptied. */
  markSimulated(simulated: boolean): void {
    this.holdsSimulated = simulated;
    localStorage.setItem(`simulated ${this.form.method}`, String(simulated));
  }

  get chosen(): string[] {
    return this.picked.filter((id) => library.recordings.some((entry) => entry.id === id));
  }

  /** Live capture fills the table, where the method has one. */
  get usesTable(): boolean {
    return !!this.form.table && this.source !== 'Recordings';
  }

  get hasData(): boolean {
    return this.usesTable || this.chosen.length > 0;
  }

  get columns(): Column[] {
    if (!this.usesTable) return this.chosen.length > 0 ? this.recorded : [];
    const first = this.typed.trimStart().split('\n', 1)[0];
    const cells = first.split(/[\t;]/.test(first) ? /[\t;]/ : first.includes(',') ? ',' : /\s+/);
    return columnMeanings(
      cells.map((cell) =>
        /\p{L}/u.test(cell) && Number.isNaN(Number(cell)) ? cell.trim().replace(/^"|"$/g, '') : '',
      ),
    );
  }

  /** What the user set, with a guess for each column that they did not. */
  get options(): Options {
    const { columns, set } = this;
    const entries = this.form.fields.map((field) => {
      const value = set[field.key];
      if (field.kind !== 'column' || value === null) return [field.key, value ?? undefined];
      const present =
        String(value)
          .split(',')
          .every((part) => columns.some(({ name }) => name === part)) ||
        columns.some(({ name }) => name === value);
      return [field.key, present ? value : field.guess?.(columns)?.name];
    });
    return Object.fromEntries(entries);
  }

  get fields(): Form['fields'] {
    const { options, hasData } = this;
    return this.form.fields.filter(({ when }) => when?.(options, hasData) ?? true);
  }

  private get sources(): Omit<CallArguments<'analysis.run'>, 'job' | 'request'> {
    const { chosen, span, still, profile } = this;
    const data = this.usesTable
      ? [{ table: this.typed, simulated: this.holdsSimulated }]
      : chosen.map((id) => ({ id, span: chosen.length > 1 ? {} : span }));
    return { data, still: still === undefined ? undefined : { id: still, span: {} }, profile };
  }

  /** Changes with anything that the result depends on. */
  get key(): string {
    const ids = [...(this.usesTable ? [] : this.chosen), this.still ?? ''];
    return JSON.stringify([this.sources, this.options, ids.map((id) => library.reading(id))]);
  }

  change(options: Options, columnNone = false): void {
    this.set = {
      ...this.set,
      ...(columnNone
        ? Object.fromEntries(Object.keys(options).map((key) => [key, null]))
        : options),
    };
  }

  async choose(ids: string[]): Promise<void> {
    [this.picked, this.span] = [ids, {}];
    await this.readColumns();
  }

  readColumns(): Promise<void> {
    const [id] = this.picked;
    const read = async (): Promise<void> => {
      const summary =
        id === undefined
          ? undefined
          : await this.reading.run('Reading', (job) => call('recordings.summary', { id, job }));
      if (summary || this.reading.error) this.recorded = summary?.channels ?? [];
    };
    return (this.columnsRead = read());
  }

  async run(): Promise<void> {
    // The options are guessed from the columns, so those must be known first.
    while (this.reading.busy) await this.columnsRead;
    const { key, sources } = this;
    const analysis = await this.task.run('Fitting', (job) =>
      call('analysis.run', { ...sources, request: this.request(), job }),
    );
    // Old figures beside a new error could be taken for the new data's.
    if (analysis || this.task.error) this.answer = analysis ? { key, analysis } : null;
  }

  async runExample(): Promise<void> {
    const id = await addExample(this.task, this.form.device);
    if (!id) return;
    [this.source, this.set] = ['Recordings', this.form.preset ?? {}];
    await this.choose([id]);
    await this.run();
  }

  private request(): CallArguments<'analysis.run'>['request'] {
    const { fields, options } = this;
    const { reading, ...asked } = Object.fromEntries(fields.map(({ key }) => [key, options[key]]));
    const parsed = requestSchema.safeParse({
      ...asked,
      [asked.across ? 'voltage' : 'resistance']: reading,
      method: this.form.method,
    });
    if (parsed.success) return parsed.data;
    const lacking = fields.find(({ key }) => key === parsed.error.issues[0].path[0]);
    throw new InputError(
      'badValue',
      `Check "${lacking?.label ?? 'the options'}": it is missing, or cannot be used.`,
    );
  }
}
