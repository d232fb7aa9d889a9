import { checkCredentials } from '../activities/channels/admit.ts';
import { borrowedGrant } from '../activities/channels/borrowed-grant.ts';
import { withYouTube } from '../activities/channels/resolve.ts';
import type { Context } from '../activities/context.ts';
import { revenueNotice } from '../activities/load-analytics/index.ts';
import { askSkew } from '../activities/true-time.ts';
import { messageOf } from '../common/errors.ts';
import { distinctBy } from '../common/lists.ts';
import { addDays } from '../common/time.ts';
import { reportTypesOff } from '../resources/report-types.ts';
import { allows, featuresOf } from '../resources/scopes.ts';
import { programOf } from '../servers/shared-server.ts';
import { listGrants } from '../warehouse/credentials/grants.ts';
import { describeServer } from '../warehouse/database.ts';
import { refusedOf } from '../warehouse/pipeline/analytics-fallbacks.ts';
import { listChannels, readChannel } from '../warehouse/pipeline/channels.ts';
import { balanceOf } from '../warehouse/pipeline/ledger.ts';
import { problemsAt } from '../warehouse/reporting/problems.ts';
import { queryAnalytics } from '../youtube/analytics.ts';
import type { Report } from '../youtube/analytics-reports.ts';
import { describeSkew, isRefusedSkew, wrongClock } from '../youtube/clock.ts';
import { hasRemedy, QuotaSpent } from '../youtube/errors.ts';
import type { Owner } from '../youtube/owner.ts';
import { quotaDay } from '../youtube/quota-day.ts';
import { openContext } from './context.ts';
import { groupProblems, sentenceOf } from './problem-words.ts';
import { reportsOffNotice } from './report-words.ts';
import type { Scope } from './scope.ts';
import { openSession, type Session } from './session.ts';
import { connectTemporal } from './temporal.ts';
import { temporalAddress } from './temporal-address.ts';

/** YouTube's own channel. Whether it is found does not matter, only whether the key is accepted. */
const ANY_CHANNEL = 'UCBR8-60-B28hp2BmDPdntcQ';
const ACTIVITY_QUEUE = 2;

export interface Check {
  name: string;
  outcome: 'ok' | 'warning' | 'failed';
  detail: string;
}

type Finding = string | { warning: string };

async function check(name: string, examine: () => Promise<Finding>): Promise<Check> {
  try {
    const finding = await examine();
    return typeof finding === 'string'
      ? { name, outcome: 'ok', detail: finding }
      : { name, outcome: 'warning', detail: finding.warning };
  } catch (error) {
    return { name, outcome: error instanceof QuotaSpent ? 'warning' : 'failed', detail: messageOf(error) };
  }
}

async function database({ db, config }: Session): Promise<Finding> {
  const server = await describeServer(db);
  return `Postgres ${server.version}, ${server.size}, ${config.DATABASE_URL ? 'at DATABASE_URL' : `in ${config.TUBEWELL_HOME}`}.`;
}

async function temporal(session: Session, { log }: Context): Promise<Finding> {
  const server = await temporalAddress(session.scope);
  const { connection, namespace, taskQueue } = await connectTemporal(session, server, log);
  const { pollers } = await connection.workflowService.describeTaskQueue({
    namespace,
    taskQueue: { name: taskQueue },
    taskQueueType: ACTIVITY_QUEUE,
  });
  const found = `${server.uiUrl ? 'Embedded' : `Namespace ${namespace}`} at ${server.address}.`;
  return pollers.length > 0
    ? `${found} Workers seen lately: ${pollers.length}.`
    : { warning: `${found} No worker is running, so no schedule is: start \`tubewell up\`.` };
}

async function program(home: string, server: string): Promise<Finding> {
  const found = programOf(home, server);
  if (!found) return { warning: 'An earlier release started it. Stop `tubewell up` and ask again.' };
  const detail = `From ${found.origin}: ${found.path}.`;
  return found.betterCourse ? { warning: `${detail} ${found.betterCourse}` } : detail;
}

async function clock(context: Context): Promise<Finding> {
  const skewMs = await askSkew(context);
  if (skewMs === undefined) return { warning: 'Google could not be asked for the time.' };
  if (isRefusedSkew(skewMs)) throw wrongClock(skewMs);
  const warning = describeSkew(skewMs);
  return warning ? { warning } : "It agrees with Google's.";
}

/** Throws unless Google accepts the key. It costs a unit. */
export const tryKey = (context: Context): Promise<unknown> =>
  withYouTube(context, undefined, (youtube) => youtube.list('channels.list', { part: 'id', id: ANY_CHANNEL }));

async function key(context: Context): Promise<Finding> {
  if (!context.google.apiKey) {
    await checkCredentials(context);
    const tracked = (await listChannels(context.warehouse.db)).flatMap((each) =>
      each.is_tracked ? each.channel_id : [],
    );
    const cause = (await borrowedGrant(context, tracked)) ?? 'YOUTUBE_API_KEY is not set.';
    return {
      warning: `${cause} An owner's token reads public data instead, and comments only with --features comments.`,
    };
  }
  await tryKey(context);
  return 'Google accepts it. Asking cost 1 unit.';
}

const grant = async (owner: Owner): Promise<Finding> =>
  `It stands, for ${featuresOf(await owner.scopes()).join(', ') || 'nothing that Tubewell reads'}.`;

/** The Analytics API is enabled apart from the others, and a sync does without it, so its trouble is a warning. */
async function analytics(context: Context, channelId: string, owner: Owner): Promise<Finding> {
  const { day: until } = quotaDay(context.now());
  const ask = (report: Report) =>
    withYouTube(context, channelId, async (youtube) => {
      const without = await refusedOf(context.warehouse.db, channelId, report);
      return queryAnalytics(youtube, context.pacers.analytics, channelId, {
        report,
        from: addDays(until, -7),
        until,
        without,
      });
    }).then(
      () => undefined,
      (error: unknown) => error,
    );
  const trouble = await ask('channel_days');
  if (trouble) return { warning: messageOf(trouble) };
  const isGranted = allows(await owner.scopes(), 'revenue');
  const refusal = isGranted ? await ask('channel_revenue') : undefined;
  if (refusal && !hasRemedy(refusal, 'skip')) return { warning: messageOf(refusal) };
  const reason = hasRemedy(refusal, 'skip') ? refusal.reason : null;
  return `The Analytics API answers. ${revenueNotice(isGranted ? { outcome: 'read', reason } : undefined) ?? 'It allows revenue too.'}`;
}

async function dailyReports({ warehouse }: Context, channelId: string): Promise<Finding> {
  const channel = await readChannel(warehouse.db, channelId);
  const notice = reportsOffNotice(channelId, reportTypesOff(channel?.report_types));
  return channel ? notice : `${notice} Add the channel first, with \`tubewell channels add ${channelId}\`.`;
}

/** Checks a grant, and then the Analytics API and the daily reports if the grant stands and is for them. */
async function grantChecks(context: Context, name: string, open: () => Owner): Promise<Check[]> {
  const standing = await check(name, async () => grant(open()));
  const owner = standing.outcome === 'ok' ? open() : undefined;
  if (!owner || !allows(await owner.scopes(), 'reports')) return [standing];
  const identify = () => withYouTube(context, undefined, ({ payer }) => context.owners.environmentChannel(payer));
  const channelId = owner.channelId ?? (await identify().catch(() => undefined));
  if (!channelId) return [standing];
  return [
    standing,
    await check(`analytics for ${channelId}`, () => analytics(context, channelId, owner)),
    ...(owner.contentOwner
      ? []
      : [await check(`daily reports for ${channelId}`, () => dailyReports(context, channelId))]),
  ];
}

async function quota({ warehouse, now }: Context): Promise<Finding> {
  const { budget, left, closed_until } = await balanceOf(warehouse.db, 'shared', now());
  if (closed_until)
    return {
      warning: `Google refuses for quota, with ${left} units left in the ledger. Another program may share the project, or YOUTUBE_DAILY_QUOTA is too high.`,
    };
  const detail = `${left} of ${budget} units are left today.`;
  return left > 0 ? detail : { warning: detail };
}

/** They come last, since checking a grant can find it dead or alive. They are warnings: only `status --check` fails for one. */
async function problems({ warehouse, now }: Context): Promise<Check[]> {
  const groups = groupProblems(await problemsAt(warehouse.db, now()));
  if (groups.length === 0) return [{ name: 'problems', outcome: 'ok', detail: 'No problem is on record.' }];
  return groups.map((group) => ({ name: 'problem', outcome: 'warning', detail: sentenceOf(group) }));
}

/** Checks each part that a sync needs. One that fails does not hide the others, unless it is the database. */
export async function examine(scope: Scope): Promise<Check[]> {
  const opening = openSession(scope);
  const checks = [await check('database', async () => database(await opening))];
  if (checks[0]?.outcome === 'failed') return checks;
  const session = await opening;
  const context = await openContext(session);
  const { owners } = context;
  const { environment } = owners;
  const { DATABASE_URL, TEMPORAL_ADDRESS, TUBEWELL_HOME } = scope.config;
  if (!DATABASE_URL) checks.push(await check("Postgres's program", () => program(TUBEWELL_HOME, 'postgres')));
  const orchestrator = await check('Temporal', () => temporal(session, context));
  checks.push(orchestrator);
  if (!TEMPORAL_ADDRESS && orchestrator.outcome !== 'failed')
    checks.push(await check("Temporal's program", () => program(TUBEWELL_HOME, 'temporal')));
  checks.push(await check('clock', () => clock(context)));
  checks.push(await check('API key', () => key(context)));
  if (environment) checks.push(...(await grantChecks(context, 'YOUTUBE_REFRESH_TOKEN', () => environment)));
  // A content owner's channels share one grant, so one of them is checked for all.
  for (const stored of distinctBy(await listGrants(session.db), (each) => each.content_owner ?? each.channel_id)) {
    const name = stored.content_owner
      ? `grant of the content owner ${stored.content_owner}`
      : `grant for ${stored.channel_id}`;
    checks.push(...(await grantChecks(context, name, () => owners.open(stored))));
  }
  return [...checks, await check('quota', () => quota(context)), ...(await problems(context))];
}
