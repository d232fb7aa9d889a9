import type { Readable } from 'node:stream';
import * as z from 'zod';
import { jobSchema, reportSchema, reportTypeSchema } from '../schema/report.ts';
import type { Google } from './client.ts';
import { skip } from './errors.ts';
import type { HttpRequest } from './http.ts';
import type { Owner } from './owner.ts';
import type { Pacer } from './pace.ts';
import { readJson, withRetries } from './retry.ts';

const MAX_PAGES = 200;
/** More than any list should hold, so that each is one request. */
const PAGE_SIZE = '1000';

/** The Reporting API. It is limited by the minute and not by the day, so nothing here touches the ledger. */
export class Reporting {
  constructor(
    private readonly google: Google,
    private readonly owner: Owner,
    private readonly pacer: Pacer,
    private readonly signal?: AbortSignal,
  ) {}

  reportTypes = () => this.#listAll('reportTypes', 'reportTypes', reportTypeSchema);
  jobs = () => this.#listAll('jobs', 'jobs', jobSchema);
  reports = (jobId: string) => this.#listAll(`jobs/${encodeURIComponent(jobId)}/reports`, 'reports', reportSchema);

  createJob(reportTypeId: string) {
    const body = JSON.stringify({ reportTypeId, name: `Tubewell ${reportTypeId}` });
    return this.#call(this.#url('jobs'), jobSchema, 'POST', body);
  }

  deleteJob = (jobId: string) => this.#call(this.#url(`jobs/${encodeURIComponent(jobId)}`), z.unknown(), 'DELETE');

  /** Opens a report's CSV. The address comes from a response, so it is checked before the token goes to it. */
  async download(downloadUrl: string): Promise<Readable> {
    const url = URL.parse(downloadUrl);
    if (url?.origin !== new URL(this.google.reportingUrl).origin) {
      throw skip(
        'foreignDownloadHost',
        `A report's address is not on the Reporting API's own host, so the token was not sent to it.`,
      );
    }
    return this.#inTurn((headers) => this.google.http.open({ url, headers, signal: this.signal }));
  }

  async #listAll<Item>(path: string, field: string, item: z.ZodType<Item>): Promise<Item[]> {
    const schema = z.looseObject({ nextPageToken: z.string().nullish() }).transform((body) => ({
      token: body.nextPageToken,
      items: z.array(item).default([]).parse(body[field]),
    }));
    const url = this.#url(path);
    url.searchParams.set('pageSize', PAGE_SIZE);
    if (this.owner.contentOwner && field !== 'reports') url.searchParams.set('includeSystemManaged', 'true');
    const items: Item[] = [];
    const tokens = new Set<string>();
    while (tokens.size < MAX_PAGES) {
      const page = await this.#call(url, schema);
      items.push(...page.items);
      if (!page.token || tokens.has(page.token)) return items;
      tokens.add(page.token);
      url.searchParams.set('pageToken', page.token);
    }
    throw skip('tooManyPages', `The list of ${field} passed ${MAX_PAGES} pages.`);
  }

  #call<Body>(url: URL, schema: z.ZodType<Body>, verb?: HttpRequest['verb'], body?: string): Promise<Body> {
    const { http, retryPauseMs } = this.google;
    const send = async (authorization: Record<string, string>) => {
      const headers = body ? { ...authorization, 'content-type': 'application/json' } : authorization;
      const text = (await http.read({ url, verb, headers, body, signal: this.signal })).toString();
      return readJson(schema, verb === 'DELETE' ? '{}' : text);
    };
    return withRetries(() => this.#inTurn(send), retryPauseMs, this.signal);
  }

  #inTurn<Result>(send: (authorization: Record<string, string>) => Promise<Result>): Promise<Result> {
    return this.owner.authorised((authorization) => this.pacer(() => send(authorization)));
  }

  #url(path: string): URL {
    const url = new URL(`${this.google.reportingUrl}/v1/${path}`);
    if (this.owner.contentOwner) url.searchParams.set('onBehalfOfContentOwner', this.owner.contentOwner);
    return url;
  }
}
