import { SetupError } from '../common/errors.ts';
import type { Scope } from '../runtime/scope.ts';
import { forOtherTools } from '../warehouse/address.ts';
import { EXIT, type Result } from './run.ts';

export const sealedUnderOtherKey = () =>
  new SetupError(
    "The role's password was sealed under another key. Set TUBEWELL_SECRET_KEY to that key, or add --rotate for a new password.",
  );

export function sayWhenItAnswers(scope: Scope): void {
  if (!scope.config.DATABASE_URL) scope.say('The embedded Postgres answers while `tubewell up` is running.');
}

export function connectionString(scope: Scope, address: string, more: object = {}): Result {
  sayWhenItAnswers(scope);
  const url = forOtherTools(address);
  return { value: { url, ...more }, lines: [url] };
}

/** The SQL that someone else must run goes to stdout, and what to do with it to stderr. */
export function leftToAnother(scope: Scope, instruction: string, statements: string[]): Result {
  scope.say(`This database user may not create roles. ${instruction}`);
  return { value: { url: null, statements }, lines: statements, exitCode: EXIT.setup };
}
