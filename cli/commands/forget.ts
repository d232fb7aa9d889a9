import { resolveChannels } from '../../activities/channels/resolve.ts';
import { messageOf, SetupError } from '../../common/errors.ts';
import { figure } from '../../common/words.ts';
import { signOut } from '../../owner/sign-in/sign-out.ts';
import { channelIdOf } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import { type Erased, forgetAuthor, forgetChannel } from '../../warehouse/forget.ts';
import { QuotaSpent } from '../../youtube/errors.ts';
import { parseChannelReference } from '../../youtube/references.ts';
import type { Handler, Result } from '../run.ts';
import { table } from '../table.ts';
import { type Consent, confirm } from '../terminal.ts';

function tableOf(erased: Erased): string[] {
  const rows = Object.entries(erased).map(([name, count]) => [name, figure(count)]);
  return rows.length > 0 ? table(['table', 'rows'], rows) : ['No row is stored.'];
}

async function forget(id: string, found: Erased, options: Consent, erase: () => Promise<Erased>): Promise<Result> {
  if (options.dryRun)
    return { value: { id, deleted: false, rows: found }, lines: [...tableOf(found), '', 'Nothing was deleted.'] };
  await confirm([...tableOf(found), `Everything about ${id} will be erased for good.`], options);
  return {
    value: { id, deleted: true, rows: await erase() },
    lines: [`Erased ${id}. Backups and reports that were made before still hold it.`],
  };
}

export const channel: Handler<Consent & { channel: string }> = async (scope, options) => {
  const session = await openSession(scope);
  const id = await channelIdOf(session.db, options.channel);
  const found = await forgetChannel(session.db, id, false);
  if (Object.keys(found).length === 0)
    throw new SetupError(`Nothing is stored about ${id}. \`tubewell channels\` lists the channels.`);
  return forget(id, found, options, async () => {
    // Erasing must not wait for Google.
    if (found['credentials.grants'])
      await signOut(session, id, { sparesOthers: true }).catch((error) => scope.say(messageOf(error)));
    return forgetChannel(session.db, id, true);
  });
};

/** A display name can pass from one person to another, so a handle is resolved by YouTube and not from stored comments. */
async function authorId(session: Session, name: string): Promise<string> {
  const reference = parseChannelReference(name);
  if (reference.kind === 'id') return reference.value;
  const { channels, problems, resumeAt } = await resolveChannels(await openContext(session), [reference]);
  if (channels[0]) return channels[0].channel_id;
  throw resumeAt
    ? new QuotaSpent(resumeAt)
    : new SetupError(`${problems[0]?.error.message} The author_channel_id of one of their comments needs no look-up.`);
}

export const author: Handler<Consent & { author: string }> = async (scope, options) => {
  const session = await openSession(scope);
  const id = await authorId(session, options.author);
  return forget(id, await forgetAuthor(session.db, id, new Date(), false), options, () =>
    forgetAuthor(session.db, id, new Date(), true),
  );
};
