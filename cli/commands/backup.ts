import { stat } from 'node:fs/promises';
import { join, resolve } from 'node:path';
import { counted, figure } from '../../common/words.ts';
import { openUnmigrated } from '../../runtime/backup/connection.ts';
import { checkedBackup, type Format } from '../../runtime/backup/file.ts';
import { restoreBackup } from '../../runtime/backup/restore.ts';
import { writeBackup } from '../../runtime/backup/write.ts';
import type { Config } from '../../runtime/config.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import { listGrants, openGrant } from '../../warehouse/credentials/grants.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import { listSchedules } from '../../warehouse/pipeline/schedules.ts';
import { addressOf, listWebhooks } from '../../warehouse/pipeline/webhooks.ts';
import { buildAnalysisIndexes } from '../../warehouse/youtube/analysis-indexes.ts';
import { OWNER_ONLY, replaceFile } from '../output-file.ts';
import { createProgress } from '../progress.ts';
import type { Handler } from '../run.ts';

const megabytes = (bytes: number) => `${figure(Math.ceil(bytes / 2 ** 20))} MB`;
const keyFileOf = ({ TUBEWELL_HOME }: Config) => join(TUBEWELL_HOME, 'secret.key');

export const backup: Handler<{ out: string; portable?: boolean }> = async (scope, { out, portable = false }) => {
  const connection = await openUnmigrated(scope);
  const progress = createProgress();
  let format: Format | undefined;
  const fill = async (draft: string) => {
    format = await writeBackup(scope, connection, draft, portable, (bytes) =>
      progress.show([`Backing up: ${megabytes(bytes)} written`]),
    );
  };
  const path = await replaceFile(out, fill, OWNER_ONLY).finally(progress.clear);
  const written = await stat(path);
  // The file may be this command's own output, where another line would spoil it.
  if (!written.isFile()) return void scope.say(`Wrote the backup to ${path}.`);
  const { size: bytes } = written;
  const key = scope.config.TUBEWELL_SECRET_KEY ? 'TUBEWELL_SECRET_KEY' : keyFileOf(scope.config);
  return {
    value: { path, format, bytes },
    lines: [
      `Wrote ${megabytes(bytes)} to ${path}. \`tubewell restore "${path}"\` brings it into a new home or an empty database.`,
      `Owners' grants and the addresses for alerts are sealed with ${key}, which is not in the backup. If you have any, keep a copy of that key in another place.`,
    ],
  };
};

/** How many grants, and how many addresses for alerts, this home's key does not open. */
const countLocked = async ({ db, vault }: Session) => ({
  grants: (await listGrants(db)).filter((grant) => !openGrant(vault, grant)).length,
  webhooks: (await listWebhooks(db)).filter((webhook) => !addressOf(vault, webhook)).length,
});

export const restore: Handler<{ file: string }> = async (scope, options) => {
  const file = await checkedBackup(resolve(options.file));
  if (!file.migration)
    scope.say("This file has no checksum of Tubewell's, so only the damage that pg_restore notices can be found.");
  const connection = await openUnmigrated(scope);
  const progress = createProgress();
  const onBytes = (bytes: number) =>
    progress.show([
      bytes < file.bytes
        ? `Restoring: ${Math.floor((100 * bytes) / file.bytes)}%`
        : 'Restoring: the file is read, and Postgres is finishing',
    ]);
  await restoreBackup(scope, connection, file, onBytes);
  await connection.client.end();
  const session = await openSession(scope);
  await buildAnalysisIndexes(session.db, scope.sayWaiting).finally(progress.clear);

  const [channels, schedules, locked] = [
    (await listChannels(session.db)).length,
    (await listSchedules(session.db)).length,
    await countLocked(session),
  ];
  const keyAdvice = `Copy the old home's secret.key to ${keyFileOf(scope.config)}, or set TUBEWELL_SECRET_KEY as it was.`;
  return {
    value: {
      path: file.path,
      format: file.format,
      channels,
      schedules,
      locked_grants: locked.grants,
      locked_webhooks: locked.webhooks,
    },
    lines: [
      `Restored ${counted(channels, 'channel')} and ${counted(schedules, 'schedule')} from ${file.path}.`,
      ...(locked.grants + locked.webhooks > 0
        ? [
            `This home's key does not open ${counted(locked.grants, 'grant')} and ${counted(locked.webhooks, 'webhook')}. ${keyAdvice} Without that key, owners must sign in again, and alerts must be added again.`,
          ]
        : []),
      'Stop the workers of the old warehouse, and then run `tubewell up` or `tubewell sync`. Repeat any `forget` made since the backup.',
    ],
  };
};
