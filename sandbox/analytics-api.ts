import { sumOf } from '../common/lists.ts';
import { addDays, daysIn, earlier, lastOfMonth, later } from '../common/time.ts';
import { ANALYTICS_REPORTS, MONEY, type Sums } from './analytics-reports.ts';
import { type Call, type Method, ownChannel } from './call.ts';
import { isShown, type Json } from './model.ts';
import { Refusal } from './refusal.ts';
import { dayOf, daysWithin, watchedOn } from './watching.ts';

const MONETARY = 'yt-analytics-monetary.readonly';
const LATE_BY_DAYS = { activity: 3, revenue: 4 };

/** The channel that a query is about, its other filters, and the first day that it is answered for. */
function subjectOf(call: Call) {
  const { params, grant, channels } = call;
  const [ids, filters] = [params.get('ids') ?? '', params.get('filters') ?? ''];
  if (!grant?.contentOwner) {
    const channel = ownChannel(call);
    if (!['channel==MINE', `channel==${channel.id}`].includes(ids)) throw new Refusal(403, 'forbidden', 'Forbidden');
    return { channel, filters, since: '' };
  }
  const [, kind, named = ''] = /^(channel|video)==([^;,]+)/.exec(filters) ?? [];
  const others = filters.replace(/^channel==[^;]+;?/, '');
  if (!kind || (kind === 'channel' && /video==|adType/.test(`${others} ${params.get('dimensions')}`)))
    throw new Refusal(400, 'badRequest', 'The query is not supported.');
  const channel = channels.find(({ id, videos }) => id === named || videos.some((video) => video.id === named));
  if (ids !== `contentOwner==${grant.contentOwner}` || channel?.contentOwner !== grant.contentOwner)
    throw new Refusal(403, 'forbidden', 'Forbidden');
  const hasPast = params.get('includeHistoricalChannelData') === 'true';
  return { channel, filters: others, since: hasPast || !channel.linkedAt ? '' : dayOf(channel.linkedAt) };
}

function checked(call: Call) {
  const { channel, filters, since } = subjectOf(call);
  const given = (name: string) => call.params.get(name) ?? '';
  const [dimensions, metrics] = [given('dimensions').split(','), given('metrics').split(',')];
  const [from, until, sort] = [given('startDate'), given('endDate'), given('sort')];
  const report = ANALYTICS_REPORTS[given('dimensions')];
  const most = Number(given('maxResults') || Infinity);
  const dates = dimensions.includes('month') ? /^\d{4}-\d\d-01$/ : /^\d{4}-\d\d-\d\d$/;
  const isRanked = sort === `-${metrics[0]}`;
  if (
    !report?.metrics ||
    !(dates.test(from) && dates.test(until) && from <= until) ||
    !metrics.every((name) => report.metrics.includes(name)) ||
    !(report.filter ?? /^$/).test(filters) ||
    (report.top && !(most <= report.top && isRanked))
  )
    throw new Refusal(400, 'badRequest', 'The query is not supported.');

  const asksRevenue = metrics.some((name) => name in MONEY);
  if (asksRevenue && !call.grant?.scopes.includes(MONETARY))
    throw new Refusal(401, 'unauthorized', 'Insufficient permission to access this report.');
  if (asksRevenue && channel.revenue === 'refused') throw new Refusal(403, 'forbidden', 'Forbidden');
  const latest = addDays(dayOf(call.now), -LATE_BY_DAYS[asksRevenue ? 'revenue' : 'activity']);
  const last = earlier(latest, dimensions.includes('month') ? lastOfMonth(until) : until);
  const ids = new Set(filters.match(/^video==(.*)/)?.[1]?.split(','));
  // A deleted video stays only in the channel's totals.
  const videos = ids.size > 0 ? channel.videos.filter((video) => ids.has(video.id) && isShown(video)) : channel.videos;
  const days = asksRevenue && !sort ? [] : daysWithin(channel, later(from, since), last);
  return { channel, report, dimensions, metrics, filters, videos, days, range: { from, until: last }, most, isRanked };
}

type Asked = ReturnType<typeof checked>;
/** `seconds` is the length of one of its videos. */
type Group = { keys: (string | number)[]; sums: Sums; seconds: number };

/** What each video's days add, summed by the report's dimensions. */
function groupsOf({ channel, report, dimensions: [first], filters, videos, days }: Asked): Map<string, Group> {
  const groups = new Map<string, Group>();
  for (const day of days) {
    const period = first === 'day' ? [day] : first === 'month' ? [day.slice(0, 7)] : [];
    for (const { video, activity } of watchedOn(videos, day))
      for (const [rest, sums] of report.rows({ channel, video, day, activity, filters })) {
        const id = `${period[0]} ${rest.join()}`;
        const group = groups.get(id);
        if (!group) groups.set(id, { keys: [...period, ...rest], sums: { ...sums }, seconds: video.seconds });
        else for (const name in sums) group.sums[name] = (group.sums[name] ?? 0) + (sums[name] ?? 0);
      }
    if (report.isOnce && groups.size > 0) break;
  }
  return groups;
}

/** Every day of the range, for the channel or for each video, with zeros where nothing was watched. */
function withZeros({ dimensions, videos, range }: Asked, groups: Map<string, Group>): Group[] {
  const subjects = dimensions.includes('video') ? videos.map(({ id }) => [id]) : [[]];
  return Array.from({ length: Math.max(0, daysIn(range)) }, (_, index) => addDays(range.from, index)).flatMap((day) =>
    subjects.map((rest) => groups.get(`${day} ${rest.join()}`) ?? { keys: [day, ...rest], sums: {}, seconds: 1 }),
  );
}

function rowsOf(asked: Asked, hasZeroRows = false): (string | number)[][] {
  const { channel, dimensions, metrics } = asked;
  const found = groupsOf(asked);
  const isOfDays = /^day(,video)?$/.test(dimensions.join());
  const groups = hasZeroRows && isOfDays ? withZeros(asked, found) : [...found.values()];
  const allViews = sumOf(groups, ({ sums }) => sums.views ?? 0);
  const metricOf = ({ sums, seconds }: Group, name: string) => {
    const { views = 0, engagedViews = 0, estimatedMinutesWatched = 0, mills = 0, [name]: sum = 0 } = sums;
    const watched = engagedViews && (60 * estimatedMinutesWatched) / engagedViews;
    if (name === 'averageViewDuration') return Math.floor(watched);
    if (name === 'averageViewPercentage') return Math.round((1e4 * watched) / seconds) / 100;
    if (name === 'viewerPercentage') return Math.round((1e6 * views) / allViews) / 1e4;
    if (name in MONEY) return channel.revenue === 'zeros' ? 0 : Math.round(mills * (MONEY[name] ?? 0)) / 1000;
    return asked.report.isOnce ? sum : Math.round(sum);
  };
  return groups.flatMap((group) => {
    const values = metrics.map((name) => metricOf(group, name));
    // A part that has nothing gets no row.
    return isOfDays || values.some(Boolean) ? [[...group.keys, ...values]] : [];
  });
}

function answer(call: Call): Json {
  const asked = checked(call);
  const { dimensions, metrics, most, isRanked } = asked;
  const all = rowsOf(asked, call.quirks.hasZeroRows);
  if (isRanked) all.sort((a, b) => Number(b[dimensions.length]) - Number(a[dimensions.length]));
  const rows = all.slice(0, Math.min(most, call.quirks.analyticsRows ?? Infinity));
  const columnHeaders = [...dimensions, ...metrics].map((name) => ({ name }));
  return { kind: 'youtubeAnalytics#resultTable', columnHeaders, ...(rows.length > 0 && { rows }) };
}

/** The Analytics API, for the reports that a channel's past is made of. It refuses every other. */
export const ANALYTICS_METHODS: Record<string, Method> = {
  'GET v2/reports': { cost: 1, bucket: 'analytics', scopes: ['yt-analytics.readonly', MONETARY], answer },
};
