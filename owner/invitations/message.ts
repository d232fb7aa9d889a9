// The words that go to the owner with a link. They are for someone who has never heard of Tubewell.

import { SCOPES } from '../../resources/scopes.ts';

/** What each scope lets the operator do. Those that allow changes say so, as Google's page will. */
const ALLOWS: Record<string, string> = {
  [SCOPES.readonly]: 'see your YouTube account, with its private videos and Super Chats',
  [SCOPES.analytics]: 'see its figures, such as views, watch time and audience',
  [SCOPES.revenue]: 'see its revenue',
  [SCOPES.members]: 'see its members',
  [SCOPES.forceSsl]:
    'read its held comments and captions (Google words this as seeing, editing and deleting videos and comments)',
  [SCOPES.manage]:
    "change its watermark, its streams' settings and its polls (Google words this as managing your account)",
  [SCOPES.partner]: 'list the channels that you manage (Google words this as viewing and managing your assets)',
};

interface Letter {
  /** The channel's name, or the content owner's id. */
  name: string;
  isForNetwork: boolean;
  link: string;
  scopes: string[];
  expiresAt: Date;
  /** A worker takes the answer, so the owner has nothing to send back. */
  isTakenByWorker: boolean;
}

export function messageFor({ name, isForNetwork, link, scopes, expiresAt, isTakenByWorker }: Letter): string[] {
  const until = expiresAt.toLocaleString('en-GB', { dateStyle: 'long', timeStyle: 'short', timeZone: 'UTC' });
  const ending = isTakenByWorker
    ? ['3. A page then thanks you, and you are done.']
    : [
        '3. Your browser then says that it cannot reach a page. That is expected. Copy the whole address from its address bar, and send it to me at once, since it works for only a few minutes. Send it to nobody else.',
      ];
  return [
    `To report on ${isForNetwork ? `the YouTube content owner ${name}` : `the YouTube channel ${name}`}, I ask for your permission to:`,
    ...scopes.map((scope) => `- ${ALLOWS[scope] ?? scope}`),
    '',
    `1. Open this link by ${until} UTC:`,
    link,
    `2. Sign in at Google, pick ${isForNetwork ? "the account that has the content owner's Content Manager" : name}, and leave every box ticked. If Google says that it has not verified the app, choose Continue, or Advanced.`,
    ...ending,
    '',
    'I never see your password. You can take the permission back at any time at https://myaccount.google.com/connections',
  ];
}
