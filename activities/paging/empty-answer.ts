// An answer that contradicts everything known marks nothing. It is a gap that every sync asks for again, until it mends or has lasted.

import { type Cursor, keyOf } from '../../warehouse/pipeline/cursors.ts';
import { emptyAnswersOf } from '../../warehouse/pipeline/empty-answers.ts';
import { EMPTY_ANSWER, type Gap } from '../../warehouse/pipeline/gaps.ts';
import type { Place } from './reader.ts';

export const emptyAnswers = ({ resource }: Pick<Cursor, 'resource'>, { db, channelId, context }: Place) =>
  emptyAnswersOf(db, channelId, resource, context.now());

/** `again` is what the next sync is to begin, unless the loader opens it anyway. */
export const emptyAnswerGap = (cursor: Pick<Cursor, 'resource' | 'kind' | 'subject'>, again?: Cursor): Gap => ({
  resource: cursor.resource,
  subject: keyOf(cursor),
  reason: EMPTY_ANSWER,
  detail: 'YouTube gave an empty answer that contradicts what is known. Nothing was marked as gone.',
  cursor: again && { ...again, failures: 0, paging: null },
});
