import { sql } from 'kysely';
import { BELIEVED_AFTER } from '../../common/policies.ts';
import { plus } from '../../common/time.ts';
import type { Resource } from '../../resources/index.ts';
import type { Db } from '../database.ts';
import { selectFor } from '../queries.ts';
import { EMPTY_ANSWER } from './gaps.ts';

/**
 * How a resource's empty answers stand. They are `believed` for the whole of the first sync that comes three days after the
 * earliest, and always once the channel is marked.
 */
export async function emptyAnswersOf(db: Db, channelId: string, resource: Resource, now: Date) {
  const gapsOf = (resource: Resource) => selectFor(db, 'pipeline.gaps', channelId, { resource, reason: EMPTY_ANSWER });
  const syncStart = selectFor(db, 'pipeline.resources', channelId, { resource }).select('started_at');
  const lasting = gapsOf(resource)
    .where('noticed_at', '<=', plus(now, -BELIEVED_AFTER))
    .where((eb) => eb('filled_at', 'is', null).or('filled_at', '>=', syncStart));
  const marked = selectFor(db, 'youtube.channels', channelId).where('removed_at', 'is not', null);
  const open = (resource: Resource) => gapsOf(resource).where('filled_at', 'is', null);
  return db
    .selectNoFrom([
      sql<boolean>`exists ${lasting} or exists ${marked}`.as('areBelieved'),
      sql<boolean>`exists ${open('channel')}`.as('isChannelInQuestion'),
      sql<boolean>`exists ${open('channel')} or exists ${open(resource)}`.as('areInQuestion'),
    ])
    .executeTakeFirstOrThrow();
}
