import type { Resource } from '../../resources/index.ts';
import type { ReportType } from '../../resources/report-types.ts';
import type { AnalyticsTable } from '../../warehouse/analytics/tables.ts';
import type { ForgottenAuthors } from '../../warehouse/pipeline/forgotten-authors.ts';
import { compareRows } from '../../warehouse/youtube/samples.ts';
import { type Rows, specOf, type TableName } from '../../warehouse/youtube/tables.ts';
import type { CallOptions, Params, ViewedPage } from '../../youtube/client.ts';
import type { MethodName } from '../../youtube/methods.ts';
import type { Reading } from '../paging/reader.ts';

export type Fault = 'missing' | 'stale' | 'wrongly_marked';

export interface Difference {
  resource: Resource;
  /** In `youtube`, unless it names its schema. */
  table: TableName | AnalyticsTable | `analytics.${ReportType}`;
  id: string;
  fault: Fault;
  /** It is older than the last sync, which should therefore have left none. Any other may have come about since. */
  is_old: boolean;
  video_id?: string | null | undefined;
  thread_id?: string | undefined;
}

/** Makes a paid call, compares what it gave, and yields, so that the other samplers can go on. It ends when it has seen all. */
export type Sampler = (audit: Audit) => AsyncGenerator<void>;

type Time = string | null | undefined;

export interface Comparison<Row> {
  /** Counts are never among them, since they move all the time. */
  columns: (keyof Row & string)[];
  /** When YouTube says that the row came, and when it last changed. What it does not date is taken to be old. */
  came?(row: Row): Time;
  changed?(row: Row): Time;
  placeOf?(row: Row): Pick<Difference, 'video_id' | 'thread_id'>;
}

/** One resource of one channel, as far as it has been compared with YouTube. */
export class Audit {
  /** Each row that was checked, by table and id, with its difference if it has one. */
  readonly #rows = new Map<string, Difference | undefined>();
  /** Work that gives few rows for a unit, and so waits until a sampler has nothing better to do. */
  readonly deferred: AsyncGenerator<void>[] = [];
  /** Its samplers end before they have seen all. */
  isSampleOnly = false;

  constructor(
    readonly resource: Resource,
    readonly reading: Reading,
    /** The start of the last sync that finished the resource. */
    readonly syncedAt: Date,
    private readonly forgotten: ForgottenAuthors,
    /** No sample needs more rows than the units could look up. */
    readonly mostRows: number,
  ) {}

  get checked(): number {
    return this.#rows.size;
  }

  get differences(): Difference[] {
    return [...this.#rows.values()].filter((each) => each !== undefined);
  }

  has = (table: Difference['table'], id: string): boolean => this.#rows.has(`${table} ${id}`);

  agree(table: Difference['table'], id: string): void {
    if (!this.has(table, id)) this.#rows.set(`${table} ${id}`, undefined);
  }

  differ(difference: Omit<Difference, 'resource'>): void {
    this.#rows.set(`${difference.table} ${difference.id}`, { resource: this.resource, ...difference });
  }

  /** Compares rows that YouTube has just given with those stored. A forgotten author's are rightly absent. */
  async compare<Name extends TableName>(table: Name, given: Rows[Name][], how: Comparison<Rows[Name]>): Promise<void> {
    const { key } = specOf(table);
    const rows = new Map(this.forgotten.omitFrom(table, given).map((row) => [String(row[key]), row]));
    const isOld = (time: Time) => !time || new Date(time) < this.syncedAt;
    for (const { id, state } of await compareRows(this.reading.db, table, [...rows.values()], how.columns)) {
      const row = rows.get(id) as Rows[Name];
      if (state === 'same') this.agree(table, id);
      else {
        const dated = { missing: how.came, stale: how.changed, marked: undefined }[state];
        const fault = state === 'marked' ? 'wrongly_marked' : state;
        this.differ({ table, id, fault, is_old: isOld(dated?.(row)), ...how.placeOf?.(row) });
      }
    }
  }
}

/** The pages of a listing, without a cursor. A token that repeats ends it. */
export async function* pagesIn(
  { youtube }: Reading,
  method: MethodName,
  params: Params,
  options?: CallOptions,
): AsyncGenerator<ViewedPage> {
  const tokens = new Set<string | undefined>();
  for (let pageToken: string | undefined; !tokens.has(pageToken); ) {
    tokens.add(pageToken);
    const page = await youtube.list(method, { ...params, pageToken }, options);
    yield page;
    pageToken = page.nextToken;
  }
}
