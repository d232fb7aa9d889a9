import { checkCredentials } from '../../activities/channels/admit.ts';
import { borrowedGrant } from '../../activities/channels/borrowed-grant.ts';
import { type Verdict, type Verification, verifyChannels } from '../../activities/verify/index.ts';
import { queueRepairs } from '../../activities/verify/repair.ts';
import { SetupError } from '../../common/errors.ts';
import { groupBy } from '../../common/lists.ts';
import { counted, figure, moment, nameOf } from '../../common/words.ts';
import { type Choice, NO_CHANNELS, wholeChannels } from '../../runtime/choose-channels.ts';
import { openContext } from '../../runtime/context.ts';
import { openSession } from '../../runtime/session.ts';
import { EXIT, type Handler } from '../run.ts';
import { tableOf } from '../table.ts';

const MOST_SHOWN = 10;

/** Rounded up, since it is a limit. */
function boundOf({ upper_bound, is_complete }: Verdict): string {
  if (upper_bound === null) return is_complete ? 'nothing to check' : 'not checked';
  const percent = `${Math.ceil(upper_bound * 1000) / 10}%`;
  return is_complete ? `${percent}, of all` : `at most ${percent}`;
}

const lineOf = ({ table, id, fault }: Verification['differences'][number]) =>
  `${table.includes('.') ? '' : 'youtube.'}${table} ${id} is ${fault.replace('_', ' ')}.`;

function describe(channel: Verification & { title: string | null }): string[] {
  const { resources, differences, units } = channel;
  if (resources.length === 0)
    return [`${nameOf(channel)}: no sync has finished yet, so there is nothing to compare.`, ''];
  const old = differences.filter(({ is_old }) => is_old);
  const counts = ['checked', 'missing', 'stale', 'wrongly marked', 'older than the sync'];
  const cellsOf = (each: Verdict) => [
    each.resource,
    ...[each.checked, each.missing, each.stale, each.wrongly_marked, each.old].map(figure),
    boundOf(each),
  ];
  const details = [
    ...tableOf(['resource', ...counts, 'their share (95% sure)'], resources, cellsOf),
    ...resources.flatMap(({ resource, skip_reason }) =>
      skip_reason ? `Could not check all of ${resource}. ${skip_reason}` : [],
    ),
    ...[...groupBy(channel.not_checked, ({ reason }) => reason)].map(
      ([reason, each]) => `Not checked, as ${reason}: ${each.map(({ resource }) => resource).join(', ')}.`,
    ),
    ...old.slice(0, MOST_SHOWN).map(lineOf),
    ...(old.length > MOST_SHOWN ? [`${figure(old.length - MOST_SHOWN)} more are listed with --json.`] : []),
  ];
  return [`${nameOf(channel)}: checked for ${counted(units, 'unit')}.`, ...details.map((line) => `  ${line}`), ''];
}

export const verify: Handler<Choice & { units: number; repair?: boolean }> = async (scope, options) => {
  const session = await openSession(scope);
  const named = await wholeChannels(session.db, options);
  if (named.length === 0) throw new SetupError(NO_CHANNELS);
  const context = await openContext(session);
  await checkCredentials(context);
  const ids = named.map(({ channel_id }) => channel_id);
  const grant = await borrowedGrant(context, ids);
  if (grant) scope.say(grant);
  const verified = await verifyChannels(context, ids, options.units);
  if (options.repair) for (const each of verified) await queueRepairs(context, each);

  const channels = named.flatMap(({ channel_id, title }) =>
    verified.filter((each) => each.channel_id === channel_id).map((each) => ({ title, ...each })),
  );
  const unchecked = ids.filter((id) => !verified.some((each) => each.channel_id === id));
  const differences = verified.flatMap((each) => each.differences);
  const old = differences.filter(({ is_old }) => is_old).length;
  const resumeAt = verified.find(({ resume_at }) => resume_at)?.resume_at;
  const queued = Boolean(options.repair) && differences.length > 0;
  const findings = [
    resumeAt && `The quota ran out before the check did. Try again after ${moment(resumeAt)}.`,
    !resumeAt &&
      unchecked.length > 0 &&
      `The units did not reach ${counted(unchecked.length, 'channel')}. Name them, or raise --units.`,
    old > 0
      ? `Found ${counted(old, 'difference')} older than the last sync.`
      : 'Found no difference older than the last sync.',
    differences.length > old && `${counted(differences.length - old, 'difference')} may have come about since.`,
    queued && 'Queued to be read again by the next `tubewell sync`, or by `tubewell up`.',
    !queued && old > 0 && '`tubewell verify --repair` queues what it finds to be read again.',
  ];
  return {
    value: { channels, unchecked, queued },
    lines: [...channels.flatMap(describe), ...findings.flatMap((line) => line || [])],
    exitCode: old > 0 ? EXIT.failed : resumeAt ? EXIT.paused : EXIT.done,
  };
};
