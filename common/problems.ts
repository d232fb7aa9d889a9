/** The kinds of `reporting.problems`, the most pressing first. */
export const PROBLEM_KINDS = [
  'needs_setup',
  'failing',
  'grant_dead',
  'grant_unusable',
  'grant_for_other_channel',
  'grant_ending',
  'api_not_enabled',
  'empty_answer',
  'stale',
  'data_lost',
  'channel_gone',
  'channel_left',
  'channel_joined',
  'refused',
  'unreadable',
  'alerts_failing',
] as const;
export type ProblemKind = (typeof PROBLEM_KINDS)[number];

/** Whether each channel that has this kind needs a cure of its own. The other kinds can hit many channels from one cause. */
export const hasOwnCause = (kind: ProblemKind): boolean =>
  ['grant_dead', 'grant_ending', 'channel_gone', 'channel_left'].includes(kind);

export const ALERT_FORMATS = ['json', 'slack', 'discord', 'teams', 'google-chat', 'mattermost'] as const;
export type AlertFormat = (typeof ALERT_FORMATS)[number];
