import { SetupError } from '../../common/errors.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { openToRead } from '../../runtime/session.ts';
import { readOnlyQuery } from '../../warehouse/read-only-query.ts';
import { FORMATS } from '../formats.ts';
import type { Handler } from '../run.ts';
import { write } from '../terminal.ts';

/** The argument, or stdin for a dash. */
export async function givenStatement(given: string): Promise<string> {
  const statement = given === '-' ? await readTextFile('-', 1) : given;
  if (!statement.trim() || /^--\S*$/.test(statement))
    throw new SetupError('Give a statement, such as "select * from reporting.freshness".');
  return statement;
}

export const query: Handler<{ sql: string; format: keyof typeof FORMATS }> = async (scope, { sql, format, json }) => {
  const statement = await givenStatement(sql);
  const session = await openToRead(scope);
  for await (const text of FORMATS[json ? 'json' : format](readOnlyQuery(session, session.vault, statement))) {
    scope.signal.throwIfAborted();
    await write(text);
  }
  return undefined;
};
