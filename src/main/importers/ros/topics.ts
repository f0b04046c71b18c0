/** Gathers the messages of a bag's topics, whatever holds them, into one table. */
import { formatList } from '#shared/base/format';
import { about, InputError } from '#shared/base/problems/input-error';
import { warning } from '#shared/base/problems/problem';
import { joinLogs } from '#shared/data/joining/join-logs';
import { choose, type Choice } from '#shared/data/table/choice';
import type { RawTable } from '#shared/data/table/raw-table';
import { FieldColumns } from '../field-columns';
import { withChoice, type ImportOptions } from '../importer';
import { tableOf, type NumberColumn } from '../number-columns';

export type Take = (header: string, value: number) => void;

export interface TopicFormat {
  type: string;
  /** It is a sensor's, and is read without being asked for. */
  usual: boolean;
  /** Gives the header's stamp, or null for a message that has none. */
  decode(bytes: Uint8Array, take: Take): bigint | null;
}

export class Topic {
  private readonly fields = new FieldColumns();
  private readonly clocks = new FieldColumns();
  /** Nanoseconds since 1970 do not fit a double, so each clock counts from its first stamp. */
  private origins: { loggedNs: bigint; stampNs: bigint } | null = null;
  private zeroStamps = 0;
  private headerless = false;
  private lastStampNs = 0n;

  constructor(
    readonly name: string,
    readonly format: TopicFormat,
  ) {}

  get rows(): number {
    return this.fields.rows;
  }

  get stampFault(): string | null {
    if (this.zeroStamps > 0) return this.zeroStamps === this.rows ? 'are zero' : 'are partly zero';
    const stuck = this.rows > 1 && this.lastStampNs === this.origins?.stampNs;
    return stuck && !this.headerless ? 'stand still' : null;
  }

  add(bytes: Uint8Array, loggedNs: bigint): void {
    const ownNs = about(this.name, () =>
      this.format.decode(bytes, (header, value) => this.fields.set(header, value)),
    );
    const stampNs = ownNs ?? loggedNs;
    const origins = (this.origins ??= { loggedNs, stampNs });
    this.headerless = ownNs === null;
    // A simulation's clock starts at zero in earnest.
    if (stampNs === 0n && loggedNs > 1e9) this.zeroStamps++;
    this.lastStampNs = stampNs;
    this.clocks.set('logged', Number(loggedNs - origins.loggedNs));
    this.clocks.set('stamped', Number(stampNs - origins.stampNs));
    about(this.name, () => [this.clocks, this.fields].forEach((columns) => columns.endRow()));
  }

  table(container: string, clock: 'loggedNs' | 'stampNs'): RawTable {
    const { type } = this.format;
    const [logged, stamped] = this.clocks.columns().map(({ values }) => values);
    const time: NumberColumn = {
      header: clock === 'stampNs' && !this.headerless ? 'stamp (ns)' : 'log time (ns)',
      kind: 'number',
      origin: String(this.origins?.[clock] ?? 0n),
      values: clock === 'stampNs' ? stamped : logged,
    };
    const columns = this.fields.columns().filter(({ values }) => values.some(Number.isFinite));
    if (columns.length === 0)
      throw new InputError(
        'noRows',
        `The messages on ${this.name} (${type}) hold no numbers that can be channels.`,
      );
    return tableOf([time, ...columns], `${container}, ${this.name} (${type})`);
  }
}

/** With one topic of each type, all are taken. Other kinds of message give way to an IMU's. */
export function chooseTopics(
  topics: readonly Topic[],
  otherTypes: readonly string[],
  { name, parts }: ImportOptions,
): Choice {
  if (topics.length === 0) {
    const others = [...new Set(otherTypes)];
    throw new InputError(
      'noRows',
      `${name} has no messages of a type that it defines or that is standard` +
        (others.length > 0
          ? `, only ${formatList(others)}. Record it as MCAP, which keeps the definitions.`
          : '.'),
    );
  }
  const namesOf = (some: readonly Topic[]): string[] => some.map((topic) => topic.name);
  const ofType = (type: string): Topic[] => topics.filter(({ format }) => format.type === type);
  const imus = ofType('sensor_msgs/Imu');
  const single = topics.filter(({ format }) => ofType(format.type).length === 1);
  const standard = single.filter(
    ({ format }) => format.usual && format.type.startsWith('sensor_msgs/'),
  );
  const likely = topics.filter(({ format }) => format.usual);
  const usual =
    topics.length === 1 ? topics : likely.length === 1 ? likely : imus.length > 1 ? [] : standard;
  // The IMU comes first, since its rows are those of the table where rates are equal.
  const ordered = usual.toSorted((a, b) => Number(imus.includes(b)) - Number(imus.includes(a)));
  return choose(name, 'topic', namesOf(topics), parts, usual.length > 0 ? namesOf(ordered) : null);
}

export function topicsTable(
  topics: readonly Topic[],
  choice: Choice,
  container: string,
  options: ImportOptions,
): RawTable {
  const taken = choice.taken.flatMap((name) => topics.find((topic) => topic.name === name) ?? []);
  const silent = taken.find(({ rows }) => rows === 0);
  if (silent) throw new InputError('noRows', `${options.name} has no messages on ${silent.name}.`);
  // Topics can be joined only on one clock.
  const faulty = taken.find(({ stampFault }) => stampFault);
  const clock = faulty ? 'loggedNs' : 'stampNs';
  const logs = taken.map((topic) => ({ label: topic.name, table: topic.table(container, clock) }));
  const table = about(options.name, () => joinLogs(logs));
  table.source.description = `${container}, ${formatList(choice.taken)}`;
  if (faulty) {
    table.source.problems.push(
      warning(
        'bagTime',
        `The header stamps of ${faulty.name} ${faulty.stampFault}, so the times are those at which the bag received each message.`,
      ),
    );
  }
  const sensorsLeft = topics.some((topic) => topic.format.usual && !taken.includes(topic));
  return withChoice(table, choice, options, sensorsLeft ? 'warning' : 'note');
}
