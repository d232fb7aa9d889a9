// What follows a sign-in: the offer to register a content owner's channels, and the words for the operator.

import { registerChosen } from '../../activities/channels/managed.ts';
import type { Context } from '../../activities/context.ts';
import { counted, moment } from '../../common/words.ts';
import type { SignedIn } from '../../owner/sign-in/keep.ts';
import { reportTypesOff } from '../../resources/report-types.ts';
import { type Feature, featuresOf } from '../../resources/scopes.ts';
import { reportsOffNotice } from '../../runtime/report-words.ts';
import type { ChannelRow } from '../../schema/channel.ts';
import { listChannels } from '../../warehouse/pipeline/channels.ts';
import type { Result } from '../run.ts';
import { agrees, say } from '../terminal.ts';

const NO_REPORTS =
  'All daily reports are off, and reach back only 30 days once they are on. To turn them on, sign in with --features reports.';

/** More names than this would bury the rest. */
const MOST_NAMED = 20;

export interface Registering {
  /** Undefined unless --register or --no-register was given. */
  register?: boolean;
  implicit?: boolean;
}

export function namesOf(channels: ChannelRow[]): string {
  const names = channels.slice(0, MOST_NAMED).map(({ handle, title, channel_id }) => handle ?? title ?? channel_id);
  return names.join(', ') + (channels.length > MOST_NAMED ? ` and ${channels.length - MOST_NAMED} more` : '');
}

/** With no terminal to ask on, the new channels are registered. */
async function wantsToRegister(fresh: ChannelRow[], register: boolean | undefined): Promise<boolean> {
  if (register !== undefined || !process.stdin.isTTY) return register ?? true;
  say(`The content owner manages ${counted(fresh.length, 'channel')} that Tubewell does not sync: ${namesOf(fresh)}.`);
  return agrees('Register them all?', true);
}

function lastWords({ endsAt }: SignedIn, isImplicit = false): string[] {
  if (isImplicit) return ['The token lasts an hour, so run `tubewell sync` now.'];
  return [
    "Run `tubewell sync` now. It loads the channel's past, and starts the daily reports, which reach back only 30 days.",
    endsAt
      ? `Google ends this grant at ${moment(endsAt)}, as it does while an OAuth app is in Testing. Publish the app and sign in again for one that lasts.`
      : 'If the OAuth app is in Testing, Google ends this grant after 7 days.',
  ];
}

export async function finishSignIn(
  context: Context,
  signedIn: SignedIn,
  asked: Feature[],
  options: Registering,
): Promise<Result> {
  const { scopes, contentOwner, endsAt } = signedIn;
  const channels = contentOwner
    ? await registerChosen(context, signedIn.channels, (fresh) => wantsToRegister(fresh, options.register))
    : signedIn.channels;
  const granted = featuresOf(scopes);
  const declined = asked.filter((feature) => !granted.includes(feature));
  const hasReports = granted.includes('reports');
  const settings = new Map(
    (await listChannels(context.warehouse.db)).map((each) => [each.channel_id, each.report_types]),
  );
  const value = channels.map(({ channel_id, title }) => {
    const reports_off = hasReports && !contentOwner ? reportTypesOff(settings.get(channel_id)) : null;
    return { channel_id, title, features: granted, scopes, reports_off, expires_at: endsAt ?? null };
  });
  const unregistered = signedIn.channels.length - channels.length;
  return {
    value,
    lines: [
      ...channels
        .slice(0, MOST_NAMED)
        .map(
          ({ title, channel_id }) => `Signed in for ${title ?? 'the channel'} (${channel_id}): ${granted.join(', ')}.`,
        ),
      ...(contentOwner
        ? [
            `The content owner ${contentOwner} has ${counted(channels.length, 'channel')} to sync. \`tubewell network\` lists all that it manages.`,
          ]
        : []),
      ...(unregistered > 0
        ? [
            `Not registered: ${counted(unregistered, 'channel')}. \`tubewell network add\` registers all, and \`tubewell channels add "@handle"\` one.`,
          ]
        : []),
      ...(declined.length > 0 ? [`Not granted: ${declined.join(', ')}.`] : []),
      ...value.flatMap(({ channel_id, reports_off }) => (reports_off ? reportsOffNotice(channel_id, reports_off) : [])),
      ...(hasReports ? [] : [NO_REPORTS]),
      ...(contentOwner && !granted.includes('revenue')
        ? ['The financial reports need --revenue. Google deletes each after two months.']
        : []),
      ...lastWords(signedIn, options.implicit),
    ],
  };
}
