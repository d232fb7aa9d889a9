import { SetupError } from '../../common/errors.ts';
import { labelKey, parseName } from '../../common/labels.ts';
import { counted, figure } from '../../common/words.ts';
import { knownLabels } from '../../runtime/choose-channels.ts';
import { openSession, type Session } from '../../runtime/session.ts';
import { analystAccess, analystGrants } from '../../warehouse/credentials/analyst.ts';
import {
  listReaders,
  type Reader,
  readerAccess,
  removeReader,
  storeReader,
} from '../../warehouse/credentials/readers.ts';
import type { Db } from '../../warehouse/database.ts';
import { connectionString, leftToAnother, sealedUnderOtherKey } from '../access.ts';
import type { Handler, Result } from '../run.ts';
import { table } from '../table.ts';

interface Options {
  name?: string;
  label?: string[];
  rotate?: boolean;
  list?: boolean;
  remove?: boolean;
}

async function ofAllChannels(session: Session, rotate?: boolean): Promise<Result> {
  const access = await analystAccess(session, session.vault, rotate);
  if ('url' in access) return connectionString(session.scope, access.url);
  if (access.obstacle === 'otherKey') throw sealedUnderOtherKey();
  const instruction =
    "Create a login role named analyst in your provider's console, then run this as the user in DATABASE_URL:";
  return leftToAnother(session.scope, instruction, analystGrants('analyst'));
}

async function listing(db: Db): Promise<Result> {
  const value = await listReaders(db);
  const rows = value.map((each) => [
    each.name,
    each.labels.join(', '),
    figure(each.channels),
    each.can_sign_in ? each.role : 'none yet',
  ]);
  const none = ["There is no client's reader. `tubewell analyst --name acme --label Acme` makes one."];
  return { value, lines: rows.length > 0 ? table(['reader', 'labels', 'channels', 'role'], rows) : none };
}

const findReader = async (db: Db, name: string) =>
  (await listReaders(db)).find((each) => labelKey(each.name) === labelKey(name));

async function giveLabels(db: Db, name: string, names: string[]): Promise<void> {
  const labels = await knownLabels(db, names);
  if (labels.every(({ channels }) => channels === 0))
    throw new SetupError(
      'A reader sees whole channels, and no channel has that label. Add a --label that a channel has.',
    );
  await storeReader(
    db,
    (await findReader(db, name))?.name ?? name,
    labels.map(({ label }) => labelKey(label)),
  );
}

async function ofOneClient(
  session: Session,
  { name, role, labels, channels }: Reader,
  rotate?: boolean,
): Promise<Result> {
  const { scope } = session;
  const access = await readerAccess(session, session.vault, { role, rotate }, scope.sayWaiting);
  if ('statements' in access)
    return leftToAnother(
      scope,
      `Run this as a user who may, give ${role} a password, and then run this command again. Until then the reader can open nothing.`,
      access.statements,
    );
  if ('obstacle' in access)
    throw access.obstacle === 'otherKey'
      ? sealedUnderOtherKey()
      : new SetupError(
          `This database user may not change roles. Give ${role} a new password in your provider's console.`,
        );
  scope.say(`The reader ${name} sees ${counted(channels, 'channel')}, labelled ${labels.join(' or ')}.`);
  if ('lacksPassword' in access) scope.say('Add the password that you gave its role.');
  return connectionString(scope, access.url, { name, role, labels, channels });
}

async function removal(db: Db, reader: Reader): Promise<Result> {
  const left = await removeReader(db, reader);
  const rest = left
    ? [`Its role reads nothing now, but could not be dropped. Have the server's administrator run: ${left}`]
    : [];
  return {
    value: { removed: reader.name, statements: left ? [left] : [] },
    lines: [`Removed the reader ${reader.name}.`, ...rest],
  };
}

export const analyst: Handler<Options> = async (scope, { name: given, label, rotate, list, remove }) => {
  // A forgotten --name must not hand a client the login that reads everything.
  if (given === undefined && (label || remove))
    throw new SetupError(`--${label ? 'label' : 'remove'} is for a client's reader, so name that reader with --name.`);
  const name = given === undefined ? undefined : parseName(given, 'reader');
  const session = await openSession(scope);
  const { db } = session;
  if (list) return listing(db);
  if (name === undefined) return ofAllChannels(session, rotate);
  if (label) await giveLabels(db, name, label);
  const reader = await findReader(db, name);
  if (!reader)
    throw new SetupError(
      `There is no reader "${name}". \`tubewell analyst --list\` shows the readers, and --label makes one.`,
    );
  return remove ? removal(db, reader) : ofOneClient(session, reader, rotate);
};
