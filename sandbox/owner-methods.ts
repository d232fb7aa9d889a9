import { DAY } from '../common/time.ts';
import {
  type Call,
  filterOf,
  iso,
  listOf,
  type Method,
  ownChannel,
  pageOf,
  positionIn,
  READ,
  tokenFor,
  WRITE,
} from './call.ts';
import { isShown, type Json, type Member, type Stream, type Video } from './model.ts';
import { find, Refusal } from './refusal.ts';
import { phaseOf, profileOf } from './render.ts';

const MEMBERS = ['youtube.channel-memberships.creator'];
const CAPTIONS = ['youtube.force-ssl', 'youtubepartner'];
const SUPER_CHAT_WINDOW = 50;

function withMemberships(call: Call) {
  if (!call.quirks.isAllowListed) throw new Refusal(403, 'forbidden');
  const channel = ownChannel(call);
  if (channel.levels.length === 0) throw new Refusal(400, 'channelMembershipsNotEnabled');
  return channel;
}

function listMembers(call: Call) {
  const { members, memberFeed } = withMemberships(call);
  const render = ({ person, level, since }: Member) => {
    const duration = {
      memberSince: iso(since),
      memberTotalDurationMonths: Math.floor((call.now - since) / (30.5 * DAY)),
    };
    const details = {
      highestAccessibleLevel: level.id,
      highestAccessibleLevelDisplayName: level.name,
      accessibleLevels: [level.id],
      membershipsDuration: duration,
    };
    return { snippet: { memberDetails: person ? profileOf(person) : {}, membershipsDetails: details } };
  };
  if (call.params.get('mode') !== 'updates')
    return pageOf(call, { items: members, most: 1000, total: members.filter(isShown).length }, render);
  // The first call gives only a token, and every answer has one.
  const from = positionIn(call) ?? memberFeed.length;
  const updates = memberFeed.slice(from, from + Number(call.params.get('maxResults') ?? 5));
  return listOf(call, updates, render, { nextPageToken: tokenFor(call, from + updates.length) });
}

/** A forward feed: only the latest 50 are considered, and the token asks for newer ones. */
function listSuperChats(call: Call) {
  const all = ownChannel(call).superChats.filter(({ at }) => at <= call.now);
  const window = all
    .slice(Math.max(positionIn(call) ?? 0, all.length - SUPER_CHAT_WINDOW))
    .filter(({ at }) => call.now - at < 30 * DAY);
  const events = window.reverse().slice(0, Number(call.params.get('maxResults') ?? 5));
  return listOf(
    call,
    events.filter(isShown),
    ({ id, supporter, micros, currency, at }) => ({
      id,
      snippet: {
        supporterDetails: profileOf(supporter),
        amountMicros: micros,
        currency,
        createdAt: iso(at),
        messageType: 1,
      },
    }),
    { nextPageToken: tokenFor(call, all.length), pageInfo: { totalResults: events.length } },
  );
}

function renderBroadcast({ id, title, publishedAt, live }: Video, streamId: string | undefined, now: number): Json {
  const phase = phaseOf(live, now);
  return {
    id,
    snippet: {
      title,
      publishedAt: iso(publishedAt),
      scheduledStartTime: iso(0),
      liveChatId: phase === 'none' ? undefined : live?.chatId,
      actualStartTime: live && phase !== 'upcoming' ? iso(live.startsAt) : undefined,
      actualEndTime: live && phase === 'none' ? iso(live.endsAt) : undefined,
    },
    status: { lifeCycleStatus: { none: 'complete', upcoming: 'ready', live: 'live' }[phase], privacyStatus: 'public' },
    contentDetails: { boundStreamId: streamId, enableDvr: true, latencyPreference: 'low' },
    monetizationDetails: { adsMonetizationStatus: 'on', cuepointSchedule: { enabled: true, repeatIntervalSecs: 900 } },
  };
}

const renderStream = ({ id, title, description, key }: Stream): Json => ({
  id,
  snippet: { title, description },
  cdn: {
    ingestionType: 'rtmp',
    resolution: '1080p',
    frameRate: '30fps',
    ingestionInfo: { streamName: key, ingestionAddress: 'rtmp://ingest.invalid/live' },
  },
  status: { streamStatus: 'ready' },
  contentDetails: { isReusable: true, closedCaptionsIngestionUrl: `http://ingest.invalid/captions?key=${key}` },
});

function listStreams(call: Call) {
  const [filter, value] = filterOf(call, 'id', 'mine');
  const items = ownChannel(call).streams.filter(({ id }) => filter === 'mine' || id === value);
  return pageOf(call, { items, most: 50 }, renderStream);
}

function updateStream(call: Call) {
  const { id, snippet, cdn } = JSON.parse(call.body.toString()) as {
    id?: string;
    snippet?: Partial<Stream>;
    cdn?: Json;
  };
  const stream = find(ownChannel(call).streams, (each) => each.id === id, 'liveStreamNotFound');
  if (!snippet?.title || /[<>]/.test(snippet.title)) throw new Refusal(400, 'invalidTitle');
  if (cdn?.frameRate !== '30fps' || cdn.ingestionType !== 'rtmp' || cdn.resolution !== '1080p')
    throw new Refusal(403, 'liveStreamModificationNotAllowed');
  // What is left out is erased.
  return renderStream(Object.assign(stream, { title: snippet.title, description: snippet.description ?? '' }));
}

function captions(call: Call) {
  const { videos } = ownChannel(call);
  const tracks = videos.flatMap((video) => video.captions);
  if (call.rest) return find(tracks, ({ id }) => id === call.rest, 'captionNotFound').srt;
  const video = find(videos, ({ id }) => id === call.params.get('videoId'), 'videoNotFound');
  return listOf(call, video.captions.filter(isShown), ({ id, language, updatedAt, isAutomatic }) => ({
    id,
    snippet: { language, lastUpdated: iso(updatedAt), trackKind: isAutomatic ? 'asr' : 'standard', status: 'serving' },
  }));
}

function watermarkedChannel(call: Call) {
  if (ownChannel(call).id !== call.params.get('channelId')) throw new Refusal(403, 'forbidden');
  return ownChannel(call);
}

function setWatermark(call: Call): undefined {
  const boundary = call.contentType.match(/^multipart\/related; boundary=(.+)$/)?.[1];
  const [settings, image] = call.body
    .toString('latin1')
    .split(`--${boundary}`)
    .slice(1, -1)
    .map((part) => part.slice(part.indexOf('\r\n\r\n') + 4, -2));
  if (!settings || !image || call.params.get('uploadType') !== 'multipart') throw new Refusal(400, 'mediaBodyRequired');
  watermarkedChannel(call).watermark = { settings: JSON.parse(settings) as Json, image: Buffer.from(image, 'latin1') };
}

export const OWNER_METHODS: Record<string, Method> = {
  'GET members': { cost: 2, scopes: MEMBERS, answer: listMembers },
  'GET membershipsLevels': {
    cost: 1,
    scopes: MEMBERS,
    answer: (call) =>
      listOf(call, withMemberships(call).levels.filter(isShown), ({ id, name }) => ({
        id,
        snippet: { levelDetails: { displayName: name } },
      })),
  },
  'GET superChatEvents': { cost: 1, scopes: READ, answer: listSuperChats },
  'GET liveBroadcasts': {
    cost: 1,
    scopes: READ,
    answer(call) {
      filterOf(call, 'mine', 'id', 'broadcastStatus');
      const { videos, streams } = ownChannel(call);
      return pageOf(call, { items: videos.filter((video) => video.live), most: 50 }, (video) =>
        renderBroadcast(video, streams[0]?.id, call.now),
      );
    },
  },
  'GET liveStreams': { cost: 1, scopes: READ, answer: listStreams },
  'PUT liveStreams': { cost: 50, scopes: WRITE, answer: updateStream },
  'GET captions': { cost: 50, scopes: CAPTIONS, answer: captions },
  'GET captions/*': { cost: 200, scopes: CAPTIONS, answer: captions },
  'POST upload/watermarks/set': { cost: 50, scopes: WRITE, answer: setWatermark },
  'POST watermarks/unset': {
    cost: 50,
    scopes: WRITE,
    answer(call): undefined {
      watermarkedChannel(call).watermark = undefined;
    },
  },
};
