import { existsSync, statSync } from 'node:fs';
import { homedir } from 'node:os';
import { resolve } from 'node:path';
import * as z from 'zod';
import { SetupError } from '../common/errors.ts';
import { wholeNumberIn } from '../common/numbers.ts';
import { parseEnvFile, readEnvText, warnOfNearNames } from '../inputs/env-file.ts';
import { USER_FOLDERS } from '../servers/folders.ts';

const secret = z
  .string()
  .regex(/^[!-~]+$/, 'has spaces or characters that no Google credential has. Paste it again')
  .optional();
const address = (fallback: string) =>
  z
    .url({ protocol: /^https?$/, error: `must be an address such as ${fallback}` })
    .transform((url) => url.replace(/\/+$/, ''))
    .default(fallback);

const variables = z.object({
  YOUTUBE_API_KEY: secret,
  YOUTUBE_CLIENT_ID: secret,
  YOUTUBE_CLIENT_SECRET: secret,
  YOUTUBE_REFRESH_TOKEN: secret,
  YOUTUBE_DAILY_QUOTA: z
    .string()
    .transform(wholeNumberIn)
    .pipe(z.number('must be a whole number of units, such as 10000'))
    .optional(),
  DATABASE_URL: z
    .string()
    .refine(
      (url) => /^postgres(ql)?:\/\//.test(url) && URL.canParse(url),
      'must look like postgresql://user:password@host:5432/database, with any special characters percent-encoded',
    )
    .optional(),
  TEMPORAL_ADDRESS: z.string().optional(),
  TEMPORAL_CLI_PATH: z.string().optional(),
  CHROME_PATH: z.string().optional(),
  TUBEWELL_HOME: z.string().default(USER_FOLDERS.data),
  TUBEWELL_SECRET_KEY: z
    .string()
    .min(32, 'must have at least 32 characters. `openssl rand -hex 32` makes one')
    .optional(),
  TUBEWELL_TIME_ZONE: z.string().optional(),
  TUBEWELL_LOG_LEVEL: z
    .enum(['debug', 'info', 'warn', 'error', 'silent'], 'must be debug, info, warn, error or silent')
    .optional(),
  TUBEWELL_HTTP_TIMEOUT_SECONDS: z.coerce
    .number('must be a number of seconds')
    .min(0.1, 'must be at least 0.1')
    .max(600, 'must be at most 600')
    .default(20),
  YOUTUBE_API_URL: address('https://youtube.googleapis.com'),
  YOUTUBE_REPORTING_URL: address('https://youtubereporting.googleapis.com'),
  YOUTUBE_ANALYTICS_URL: address('https://youtubeanalytics.googleapis.com'),
  YOUTUBE_GRPC_ADDRESS: z
    .string()
    .regex(/^[^/\s]+:\d+$/, 'must be host:port')
    .default('youtube.googleapis.com:443'),
  GOOGLE_AUTH_URL: address('https://accounts.google.com/o/oauth2/v2/auth'),
  GOOGLE_TOKEN_URL: address('https://oauth2.googleapis.com/token'),
  GOOGLE_REVOKE_URL: address('https://oauth2.googleapis.com/revoke'),
});

export const VARIABLE_NAMES = Object.keys(variables.shape);

/** The environment's variables, checked, and Temporal's own as they were given. */
export type Config = z.output<typeof variables> & { temporalEnv: Record<string, string> };

type Environment = Record<string, string | undefined>;

/** A variable as any shell names it. */
const VARIABLE = /\$(?:env:)?([A-Za-z_]\w*)|\$\{(?:env:)?(\w+)\}|%(\w+)%/g;

/** Fills in `~` and variables, as a shell would. A folder that has the name as it stands may hold a warehouse, so it goes first. */
function pathIn(setting: string, given: string, environment: Environment): string {
  const path = given.replace(/^~(?=$|[/\\])/, homedir());
  const at = path.search(VARIABLE);
  if (at < 0 || existsSync(path.slice(0, at) + path.slice(at).split('/')[0])) return path;
  return path.replace(VARIABLE, (written, ...groups: (string | undefined)[]) => {
    const name = groups.slice(0, 3).find(Boolean) ?? '';
    const value = environment[name] || (['HOME', 'USERPROFILE'].includes(name) ? homedir() : undefined);
    if (value) return value;
    throw new SetupError(`${setting} has ${written}, and there is no such variable. Write the path out.`);
  });
}

export function parseConfig(environment: Environment): Config {
  // An empty variable, as a copied .env.example has, is one that is not set.
  const given = Object.entries(environment).flatMap(([name, value]) =>
    value?.trim() ? [[name, value.trim()] as const] : [],
  );
  const { data, error } = variables.safeParse(Object.fromEntries(given));
  // The value is left out of the message, since it may be a secret.
  if (!data) throw new SetupError(error.issues.map(({ path, message }) => `${String(path[0])} ${message}.`).join(' '));
  if (data.YOUTUBE_REFRESH_TOKEN && !data.YOUTUBE_CLIENT_ID) {
    throw new SetupError(
      'YOUTUBE_REFRESH_TOKEN needs the client that issued it. Set YOUTUBE_CLIENT_ID and YOUTUBE_CLIENT_SECRET too.',
    );
  }
  return {
    ...data,
    TUBEWELL_HOME: resolve(pathIn('TUBEWELL_HOME', data.TUBEWELL_HOME, environment)),
    ...(data.TEMPORAL_CLI_PATH && {
      TEMPORAL_CLI_PATH: pathIn('TEMPORAL_CLI_PATH', data.TEMPORAL_CLI_PATH, environment),
    }),
    ...(data.CHROME_PATH && { CHROME_PATH: pathIn('CHROME_PATH', data.CHROME_PATH, environment) }),
    temporalEnv: Object.fromEntries(given.filter(([name]) => name.startsWith('TEMPORAL_'))),
  };
}

/** The variables of `.env` in the current folder, if there is one. */
export async function readEnvFile(warn: (line: string) => void): Promise<Environment> {
  // A Python virtual environment is often a folder of this name.
  const hasFile = statSync('.env', { throwIfNoEntry: false })?.isDirectory() === false;
  return hasFile ? parseEnvFile(await readEnvText('.env'), VARIABLE_NAMES, warn) : {};
}

/** Reads the environment, and `.env` for what that leaves unset. `overrides` go before both. */
export async function loadConfig(warn: (line: string) => void, overrides: Environment = {}): Promise<Config> {
  const inFile = await readEnvFile(warn);
  warnOfNearNames([...Object.keys(inFile), ...Object.keys(overrides)], Object.keys(process.env), VARIABLE_NAMES, warn);
  return parseConfig({ ...inFile, ...process.env, ...overrides });
}
