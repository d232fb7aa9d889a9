// What the views of comments, members, payments and streams should say, worked out from the sandbox's model.

import { distinctBy, sumOf } from '../../../common/lists.ts';
import { DAY, MINUTE } from '../../../common/time.ts';
import { isShown, isThreadShown, listedComments } from '../../../sandbox/model.ts';
import { RATES } from '../../support/irregular-syncs.ts';
import { distinct, groups, local, localDay } from './sums.ts';

const byOwner =
  ({ channel }) =>
  (comment) =>
    isShown(comment) && comment.author.id === channel.id;

export const comment_activity = (world) =>
  groups(listedComments(world.channel.threads), ({ publishedAt }) => localDay(publishedAt)).map(([day, comments]) => ({
    day,
    threads: comments.filter((comment) => comment.replies).length,
    replies: comments.filter((comment) => !comment.replies).length,
    owner_comments: comments.filter(byOwner(world)).length,
    likes: sumOf(comments, ({ likes }) => likes),
  }));

export const unanswered_threads = (world) =>
  world.channel.threads
    .filter((thread) => isThreadShown(thread) && !thread.replies.some(byOwner(world)))
    .map(({ id, likes }) => ({ comment_id: id, like_count: likes }));

/** Each spell that a sync met, with when it was found gone and at another level. */
const spellsOf = ({ channel, seen }) =>
  channel.members.flatMap((member) => {
    const met = seen.filter(({ members }) => members.has(member.id));
    if (met.length === 0) return [];
    const levelAt = (sync) => sync.members.get(member.id).level.id;
    const moves = met.filter((sync, index) => index > 0 && levelAt(sync) !== levelAt(met[index - 1]));
    return { ...member, leftAt: seen[seen.indexOf(met.at(-1)) + 1]?.at, movedAt: moves.map(({ at }) => at) };
  });

export const members_by_level = (world) =>
  world.channel.levels.map(({ id, name }) => {
    const members = world.channel.members.filter((member) => isShown(member) && member.level.id === id);
    const months = sumOf(members, ({ since }) => Math.floor((world.now() - since) / (30.5 * DAY)));
    return { level_name: name, members: members.length, average_months: months / members.length };
  });

export function member_changes(world) {
  const events = spellsOf(world).flatMap(({ since, leftAt, movedAt }) => [
    ['join', since],
    ...(leftAt ? [['leave', leftAt]] : []),
    ...movedAt.map((at) => ['move', at]),
  ]);
  const firstDay = localDay(world.seen[0].at);
  return groups(events, ([, at]) => localDay(at)).map(([day, all]) => {
    const count = (wanted) => all.filter(([kind]) => kind === wanted).length;
    return {
      day,
      joins: count('join'),
      departures: day < firstDay ? null : count('leave'),
      level_changes: day < firstDay ? null : count('move'),
      is_fully_observed: day > firstDay,
    };
  });
}

export function member_retention(world) {
  const outcomes = spellsOf(world).flatMap(({ since, leftAt = Infinity }) =>
    Array.from({ length: 30 }, (_, months) => ({ months, dueAt: local(since).plus({ months }).toMillis() }))
      .filter(({ dueAt }) => dueAt <= world.now())
      .map(({ months, dueAt }) => ({ cohort: local(since).startOf('month'), months, stayed: leftAt > dueAt })),
  );
  return groups(outcomes, ({ cohort, months }) => `${cohort} ${months}`).map(([, all]) => ({
    cohort_month: all[0].cohort.toISODate(),
    months_since_joining: all[0].months,
    members: all.length,
    retained: all.filter(({ stayed }) => stayed).length,
    is_fully_observed: all[0].cohort.toMillis() >= world.seen[0].at,
  }));
}

const messagesOf = ({ stream }) => distinctBy(stream.live.messages, ({ id }) => id);

/** The feed has each Super Chat of the chat again, and lacks its sticker. */
function paymentsOf(world) {
  const stickers = messagesOf(world)
    .filter(({ type }) => type === 'superStickerEvent')
    .map(({ at, author }) => ({ at, supporter: author, currency: 'USD', micros: 2e6 }));
  return [...world.channel.superChats, ...stickers].map((each) => ({ ...each, amount: each.micros / 1e6 }));
}

function totalOf(payments) {
  const [{ currency }] = payments;
  const amount = sumOf(payments, (payment) => payment.amount);
  return { currency, amount, super_chats: payments.length, converted_amount: amount * RATES[currency] || null };
}

export const super_chats = (world) =>
  paymentsOf(world).map(({ at, supporter, currency, amount }) => ({
    day: localDay(at),
    supporter_channel_id: supporter.id,
    currency,
    amount,
  }));

export const super_chat_daily = (world) =>
  groups(paymentsOf(world), ({ at, currency }) => localDay(at) + currency).map(([, all]) => ({
    day: localDay(all[0].at),
    ...totalOf(all),
    supporters: distinct(all, ({ supporter }) => supporter.id),
  }));

export const top_supporters = (world) =>
  groups(paymentsOf(world), ({ supporter, currency }) => supporter.id + currency)
    .map(([, all]) => ({ supporter_channel_id: all[0].supporter.id, ...totalOf(all) }))
    .map((row, _index, rows) => ({
      ...row,
      rank_in_currency:
        1 + rows.filter(({ currency, amount }) => currency === row.currency && amount > row.amount + 1e-6).length,
    }));

export function fans(world) {
  const comments = listedComments(world.channel.threads).filter((comment) => !byOwner(world)(comment));
  const [spells, payments] = [spellsOf(world), paymentsOf(world)];
  const people = [...comments, ...spells, ...payments].map((each) => (each.author ?? each.person ?? each.supporter).id);
  return [...new Set(people)].map((id) => ({
    fan_channel_id: id,
    comments: comments.filter(({ author }) => author.id === id).length,
    likes_received: sumOf(comments, ({ author, likes }) => (author.id === id ? likes : 0)),
    super_chats: payments.filter(({ supporter }) => supporter.id === id).length,
    is_member: spells.some(({ person, leftAt }) => person.id === id && !leftAt),
  }));
}

const paidDuring = (world) =>
  paymentsOf(world).filter(({ at }) => at >= world.stream.live.startsAt && at <= world.stream.live.endsAt);

export const stream_revenue = (world) =>
  groups(paidDuring(world), ({ currency }) => currency).map(([, all]) => totalOf(all));

const chatFigures = (messages) => ({
  messages: messages.length,
  chatters: distinct(messages, ({ author }) => author.id),
  new_members: messages.filter(({ type }) => type === 'newSponsorEvent').length,
});

export const stream_timeline = (world) =>
  groups(messagesOf(world), ({ at }) => Math.floor(at / MINUTE)).map(([minute, all]) => ({
    minute_key: String(minute),
    ...chatFigures(all),
  }));
stream_timeline.from =
  '(select *, (extract(epoch from minute) / 60)::int::text as minute_key from reporting.stream_timeline where messages > 0) as minutes';

export function stream_summary(world) {
  const messages = messagesOf(world);
  const figures = chatFigures(messages);
  const members = messages.filter(({ isMember }) => isMember);
  return [
    {
      video_id: world.stream.id,
      ...figures,
      messages_per_minute: (messages.length * MINUTE) / (messages.at(-1).at - messages[0].at),
      member_share: distinct(members, ({ author }) => author.id) / figures.chatters,
      super_chats: paidDuring(world).length,
    },
  ];
}
