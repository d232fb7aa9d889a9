import { SetupError } from '../../common/errors.ts';
import { openSession } from '../../runtime/session.ts';
import { forOtherTools } from '../../warehouse/address.ts';
import { analystAccess, analystGrants } from '../../warehouse/credentials/analyst.ts';
import { EXIT, type Handler } from '../run.ts';

export const analyst: Handler<{ rotate?: boolean }> = async (scope, { rotate }) => {
  const session = await openSession(scope);
  const access = await analystAccess(session, session.vault, rotate);
  if ('url' in access) {
    if (!scope.config.DATABASE_URL) scope.say('The embedded Postgres answers while `tubewell up` is running.');
    const url = forOtherTools(access.url);
    return { value: { url }, lines: [url] };
  }
  if (access.obstacle === 'otherKey') {
    throw new SetupError(
      "The analyst's password was sealed under another key. Set TUBEWELL_SECRET_KEY to that key, or add --rotate for a new password.",
    );
  }
  scope.say(
    "This database user may not create roles. Create a login role named analyst in your provider's console, then run this as the user in DATABASE_URL:",
  );
  const statements = analystGrants('analyst');
  return { value: { url: null, statements }, lines: statements, exitCode: EXIT.setup };
};
