import { counted, figure, moment, nameOf } from '../../common/words.ts';
import { parseAsOf } from '../../inputs/dates.ts';
import { parseMembers } from '../../inputs/members/index.ts';
import { readTextFile } from '../../inputs/text-file.ts';
import { importMembers, type MemberChange } from '../../owner/members/import.ts';
import { registeredChannels } from '../../runtime/choose-channels.ts';
import { openSession } from '../../runtime/session.ts';
import { readSettings } from '../../warehouse/pipeline/settings.ts';
import type { Handler } from '../run.ts';

/** About 200,000 members. */
const LIMIT_MB = 30;
const MOST_NAMED = 10;

function describe(heading: string, changes: MemberChange[]): string[] {
  const lineOf = ({ member_name, member_channel_id, level_name, old_level_name }: MemberChange) =>
    `  ${member_name ?? member_channel_id ?? 'A member without a profile'} (${old_level_name ? `${old_level_name} to ` : ''}${level_name ?? 'no level'})`;
  const more = changes.length - MOST_NAMED;
  return [
    `${heading}: ${figure(changes.length)}`,
    ...changes.slice(0, MOST_NAMED).map(lineOf),
    ...(more > 0 ? [`  ${figure(more)} more are listed with --json.`] : []),
  ];
}

interface Options {
  file: string;
  channel: string;
  asOf?: string;
  force?: boolean;
  dryRun?: boolean;
}

const importFile: Handler<Options> = async (scope, { file, channel: name, asOf, force, dryRun }) => {
  const members = parseMembers(await readTextFile(file, LIMIT_MB));
  const { db } = await openSession(scope);
  const [channel = { channel_id: '' }] = await registeredChannels(db, { channels: [name] });
  const now = new Date();
  const madeAt = asOf === undefined ? undefined : parseAsOf(asOf, (await readSettings(db)).time_zone, now);
  const result = await importMembers(db, { channelId: channel.channel_id, members, asOf: madeAt, now, force, dryRun });

  const value = { channel_id: channel.channel_id, ...result, dry_run: Boolean(dryRun) };
  const summary = `${nameOf(channel)} has ${counted(result.members, 'member')} as of ${moment(result.as_of)}.`;
  if (result.is_repeat) return { value, lines: [summary, 'This export is already imported, so nothing has changed.'] };
  const changes = result.is_first
    ? ['Import a later export to see who has joined, left or changed level.']
    : [
        ...describe('Joined', result.joined),
        ...describe('Left', result.left),
        ...describe('Changed level', result.changed_level),
      ];
  return { value, lines: [summary, ...changes, ...(dryRun ? ['This was a dry run, so nothing was imported.'] : [])] };
};

export { importFile as import };
