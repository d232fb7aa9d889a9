import { idOf } from '../../schema/page.ts';
import type { Cursor } from '../../warehouse/pipeline/cursors.ts';
import type { Params, ViewedPage } from '../../youtube/client.ts';
import { skip } from '../../youtube/errors.ts';
import { IDS_PER_CALL } from '../../youtube/methods.ts';
import { emptyAnswerGap, emptyAnswers } from './empty-answer.ts';
import { merge, type PageResult, type Reader, type ReaderSpec, type Reading, reader } from './reader.ts';

export const MOST_WITNESSES = 10;

export interface LookupState {
  /** Ids that YouTube showed just before this look-up was opened, which makes them the best witnesses. */
  shown?: string[] | undefined;
  /** Where an answer of several pages stands. A null among `returned` is an item without an id. */
  answer?: { asked: string[]; returned: (string | null)[]; tokens: string[] } | undefined;
}

export interface LookupSpec<State> extends Pick<ReaderSpec<State>, 'kind' | 'resource' | 'rank'> {
  ask(params: Params & { id: string }, cursor: Cursor<State>, reading: Reading): Promise<ViewedPage>;
  /** An answer that is empty marks nothing anyway, so it needs no witnesses. */
  isHarmlessIfEmpty?(state: State): boolean;
  /** Some ids of the channel that should be there, apart from these. */
  witnesses(but: string[], reading: Reading): Promise<string[]>;
  /** Whether the channel is known to have any such items. */
  expectsAny(reading: Reading): Promise<boolean>;
  load(items: unknown[], cursor: Cursor<State>, reading: Reading): Promise<PageResult<State>>;
  /** `absent` is undefined if an item came without an id, since that one could be any. */
  end(
    absent: string[] | undefined,
    page: ViewedPage,
    cursor: Cursor<State>,
    reading: Reading,
  ): Promise<PageResult<State>>;
}

/**
 * Asks for the ids in its subject. If there is room, it adds witnesses at no cost: other ids that should be there. Their
 * return tells "these are deleted" from "YouTube is answering with nothing".
 */
export function lookup<State extends LookupState>(spec: LookupSpec<State>): Reader<State> {
  const again = ({ answer, shown, ...state }: State) => state as State;

  async function idsToAsk(ids: string[], state: State, reading: Reading): Promise<string[]> {
    if (ids.length >= IDS_PER_CALL || spec.isHarmlessIfEmpty?.(state)) return ids;
    const witnesses = new Set([...(state.shown ?? []), ...(await spec.witnesses(ids, reading))]);
    return [...new Set([...ids, ...[...witnesses].slice(0, MOST_WITNESSES)])].slice(0, IDS_PER_CALL);
  }

  /** What an empty answer leads to in place of marks. Undefined if it is believed. */
  async function question(cursor: Cursor<State>, ids: string[], reading: Reading) {
    if (spec.isHarmlessIfEmpty?.(cursor.state)) return {};
    if (!(await spec.expectsAny(reading))) return undefined;
    const { areBelieved, areInQuestion } = await emptyAnswers(cursor, reading);
    if (areBelieved) return undefined;
    const state = { ...cursor.state, answer: undefined };
    if (ids.length < IDS_PER_CALL || areInQuestion)
      return { gap: emptyAnswerGap(cursor, { ...cursor, state: again(state) }) };
    // It had no room for witnesses, and its halves do.
    const halves = [ids.slice(0, IDS_PER_CALL / 2), ids.slice(IDS_PER_CALL / 2)];
    return { open: halves.map((half) => ({ ...cursor, subject: half.join(','), state })) };
  }

  return reader<State>({
    ...spec,
    again,
    async read(cursor, reading) {
      const { subject, state } = cursor;
      const ids = subject.split(',');
      const { asked, tokens, ...earlier } = state.answer ?? {
        asked: await idsToAsk(ids, state, reading),
        returned: [],
        tokens: [],
      };
      const page = await spec.ask({ id: asked.join(','), pageToken: tokens.at(-1) }, cursor, reading);
      const returned = [...earlier.returned, ...page.items.map((item) => idOf(item) ?? null)];
      const witnesses: unknown[] = asked.slice(ids.length);
      const loaded = await spec.load(
        page.items.filter((item) => !witnesses.includes(idOf(item))),
        cursor,
        reading,
      );
      const absent = ids.filter((id) => !returned.includes(id));

      // No look-up is documented to have pages, but only a missing token proves that the rest are not there.
      if (page.nextToken && absent.length > 0) {
        if (tokens.includes(page.nextToken) || tokens.length >= IDS_PER_CALL)
          throw skip('tokenLoop', 'A look-up by id was cut short: its pages did not end.');
        const answer = { asked, returned, tokens: [...tokens, page.nextToken] };
        return { ...loaded, next: { ...cursor, state: { ...state, answer } } };
      }
      const questioned = returned.length === 0 ? await question(cursor, ids, reading) : undefined;
      if (questioned) return questioned;
      return merge(loaded, await spec.end(returned.includes(null) ? undefined : absent, page, cursor, reading));
    },
  });
}
