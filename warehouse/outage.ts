import { codeOf, messageOf } from '../common/errors.ts';

/** The database is restarting, or cannot be reached. */
export const isOutage = (error: unknown): boolean =>
  /^(57P0[123]|08...|ECONNREFUSED|ECONNRESET|EPIPE)$/.test(codeOf(error) ?? '') ||
  /^Connection terminated|is not queryable/.test(messageOf(error));
