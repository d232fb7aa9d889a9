export const SCOPES = {
  readonly: 'https://www.googleapis.com/auth/youtube.readonly',
  manage: 'https://www.googleapis.com/auth/youtube',
  forceSsl: 'https://www.googleapis.com/auth/youtube.force-ssl',
  partner: 'https://www.googleapis.com/auth/youtubepartner',
  upload: 'https://www.googleapis.com/auth/youtube.upload',
  members: 'https://www.googleapis.com/auth/youtube.channel-memberships.creator',
  analytics: 'https://www.googleapis.com/auth/yt-analytics.readonly',
  revenue: 'https://www.googleapis.com/auth/yt-analytics-monetary.readonly',
} as const;

/** What `auth login --features` offers, and the narrowest scope for each. */
export const FEATURE_SCOPES = {
  read: SCOPES.readonly,
  members: SCOPES.members,
  reports: SCOPES.analytics,
  revenue: SCOPES.revenue,
  comments: SCOPES.forceSsl,
  captions: SCOPES.forceSsl,
  write: SCOPES.manage,
} as const;
export type Feature = keyof typeof FEATURE_SCOPES;

/** Which scopes the API accepts for each feature. */
const ACCEPTED_SCOPES: Record<Feature, string[]> = {
  read: [SCOPES.readonly, SCOPES.manage, SCOPES.forceSsl, SCOPES.partner],
  members: [SCOPES.members],
  reports: [SCOPES.analytics, SCOPES.revenue],
  revenue: [SCOPES.revenue],
  comments: [SCOPES.forceSsl],
  captions: [SCOPES.forceSsl, SCOPES.partner],
  write: [SCOPES.manage, SCOPES.forceSsl],
};

export const allows = (scopes: string[], feature: Feature): boolean =>
  ACCEPTED_SCOPES[feature].some((scope) => scopes.includes(scope));

/** The features that a grant was made for. Writing counts only by its own scope, not by one that reading comments needs. */
export const featuresOf = (scopes: string[]): Feature[] =>
  (Object.keys(FEATURE_SCOPES) as Feature[]).filter((feature) =>
    feature === 'write' ? scopes.includes(FEATURE_SCOPES.write) : allows(scopes, feature),
  );
