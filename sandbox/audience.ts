// Who watches, and how. The Analytics API and the report files both split a video's day by these shares.

import type { Video } from './model.ts';
import type { Activity } from './watching.ts';

export type Shares = Record<string, number>;

// The last of each has no share of the true views, and all of the invalid ones.
export const SOURCE_SHARES = {
  SUBSCRIBER: 0.38,
  RELATED_VIDEO: 0.27,
  YT_SEARCH: 0.19,
  EXT_URL: 0.08,
  NOTIFICATION: 0.05,
  PLAYLIST: 0.03,
  NO_LINK_OTHER: 0,
};
export const COUNTRY_SHARES = { US: 0.6, IN: 0.25, DE: 0.15, ZZ: 0 };
export const DEVICE_SHARES = { MOBILE: 0.52, DESKTOP: 0.24, TV: 0.18, TABLET: 0.06, UNKNOWN_PLATFORM: 0 };
export const LOCATION_SHARES = { WATCH: 0.9, EMBEDDED: 0.07, CHANNEL: 0.03, YT_OTHER: 0 };
export const SUBSCRIBED_SHARES = { SUBSCRIBED: 0.3, UNSUBSCRIBED: 0.7 };
export const SHARING_SHARES = { COPY_PASTE: 0.55, WHATS_APP: 0.3, FACEBOOK: 0.1, EMAIL: 0.05 };
export const AD_SHARES = { auctionTrueviewInstream: 0.65, auctionInstream: 0.2, auctionBumperInstream: 0.15 };

const TERMS = [
  'hand pump',
  'drill a well',
  'foot valve',
  'pompe à main',
  '井戸 ポンプ',
  'well "casing"',
  '=water table',
  'ram pump',
].flatMap((subject) => ['', ' repair', ' diy', ', how to'].map((ending) => subject + ending));

/** The first has that share of all views, the second half of it, the third a third, and so on. */
export const tailOf = (names: string[], first: number): Shares =>
  Object.fromEntries(names.map((name, place) => [name, first / (place + 1)]));

export const TERM_SHARES = tailOf(TERMS, 0.04);
export const SITE_SHARES = tailOf(['search.example', 'forum.example', 'wells.example', 'Messaging app'], 0.03);

const AGES = { '18-24': 0.12, '25-34': 0.29, '35-44': 0.25, '45-54': 0.17, '55-64': 0.11, '65-': 0.06 };

/** Each age and gender with its share of a video's viewers. Longer videos draw more men. */
export const viewersOf = ({ seconds }: Video) =>
  Object.entries(AGES).flatMap(([age, share]) =>
    Object.entries(seconds < 60 ? { male: 0.5, female: 0.5 } : { male: 0.7, female: 0.3 }).map(([gender, part]) => ({
      age,
      gender,
      share: share * part,
    })),
  );

/** Splits these counts of an activity into whole numbers that add up to them. */
export function split<Name extends keyof Activity>(activity: Activity, names: readonly Name[], shares: Shares) {
  let reached = 0;
  return Object.entries(shares).map(([key, share], place, all) => {
    const [from, until] = [reached, place === all.length - 1 ? 1 : reached + share];
    reached = until;
    const part = {} as Record<Name, number>;
    for (const name of names) {
      const invalid = name === 'views' ? activity.invalidViews : 0;
      const whole = activity[name] - invalid;
      part[name] = Math.round(whole * until) - Math.round(whole * from) + (place === all.length - 1 ? invalid : 0);
    }
    return { key, part };
  });
}
