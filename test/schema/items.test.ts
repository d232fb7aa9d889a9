import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { channelSchema } from '../../schema/channel.ts';
import { parseThreads } from '../../schema/comment.ts';
import { cleanText, count, duration } from '../../schema/fields.ts';
import { liveBroadcastSchema } from '../../schema/live-broadcast.ts';
import { liveChatMessageSchema } from '../../schema/live-chat-message.ts';
import { withoutStreamSecrets } from '../../schema/live-stream.ts';
import { memberSchema } from '../../schema/member.ts';
import { pageSchema, parseItems } from '../../schema/page.ts';
import { videoSchema } from '../../schema/video.ts';

const AT = '2026-01-02T03:04:05Z';
const video = (more) => ({ id: 'v', snippet: { title: 'T', publishedAt: AT }, ...more });
const comment = (id, more) => ({ id, snippet: { textDisplay: 'hi', publishedAt: AT, updatedAt: AT, ...more } });

describe('fields', () => {
  test.each([
    ['PT4M13S', 253],
    ['P1DT2H', 93_600],
    ['P2W', 1_209_600],
    ['PT1H', 3600],
    ['PT0.5S', 0.5],
    ['PT1,5M', 90],
    ['P0D', 0],
    ['213s', 213],
  ])('the duration %s is %d seconds', (text, seconds) => expect(duration.parse(text)).toBe(seconds));

  test.each(['4:13', '', 'PT-5S'])('%j is no duration', (text) => expect(duration.safeParse(text).success).toBe(false));

  test('every 64-bit count keeps its digits, and a larger one is refused', () => {
    fc.assert(
      fc.property(fc.bigInt(0n, 2n ** 63n - 1n), (value) => count.parse(String(value)) === String(value)),
      { seed: 1 },
    );
    expect(count.safeParse(String(2n ** 63n)).success).toBe(false);
  });

  test('cleaning leaves only text that Postgres takes, and leaves good text alone', () => {
    const units = fc.array(fc.constantFrom('a', '\0', '\ud83d', '\ude00', 'é')).map((each) => each.join(''));
    fc.assert(
      fc.property(units, (text) => cleanText(text).isWellFormed() && !cleanText(text).includes('\0')),
      { seed: 2 },
    );
    expect(cleanText('naïve 👩‍🔧\n')).toBe('naïve 👩‍🔧\n');
  });
});

describe('items', () => {
  test('hidden counts and unknown lengths are missing, not 0', () => {
    const row = videoSchema.parse(video({ statistics: { favoriteCount: '0' }, contentDetails: { duration: 'P0D' } }));
    expect([row.view_count, row.like_count, row.comment_count, row.duration_seconds]).toEqual([
      undefined,
      undefined,
      undefined,
      null,
    ]);
    expect(
      channelSchema.parse({
        id: 'c',
        snippet: { title: 'C' },
        statistics: { subscriberCount: '0', hiddenSubscriberCount: true },
      }).subscriber_count,
    ).toBeNull();
  });

  test('unknown fields and enum values pass', () => {
    expect(videoSchema.parse(video({ novelty: {}, status: { privacyStatus: 'friendsOnly' } })).privacy_status).toBe(
      'friendsOnly',
    );
  });

  test('a bad item is set aside with its reason, whatever it is', () => {
    fc.assert(
      fc.property(fc.jsonValue(), (junk) => {
        const { rows, rejected } = parseItems(videoSchema, [junk, video()]);
        return rows.length === 1 && rejected[0].item === junk && rejected[0].reason.length > 0;
      }),
      { seed: 3 },
    );
  });

  test('replies take their video from the thread, and outlive a bad top-level comment', () => {
    const rejected = [];
    const item = {
      id: 't',
      snippet: { videoId: 'v', totalReplyCount: 1, topLevelComment: comment('t', { publishedAt: 'soon' }) },
      replies: { comments: [comment('t.r')] },
    };
    const [thread] = parseThreads([item], 'c', rejected);
    expect(thread.replies).toMatchObject([
      { comment_id: 't.r', video_id: 'v', parent_id: 't', author_channel_id: null, edited_at: null },
    ]);
    expect(rejected).toMatchObject([{ id: 't', reason: expect.stringContaining('snippet.publishedAt') }]);
  });

  test.each(['membershipsDurationAtLevels', 'membershipsDurationAtLevel'])(
    'a member without a profile is read with %s',
    (spelling) => {
      const row = memberSchema.parse({
        snippet: { membershipsDetails: { highestAccessibleLevel: 'l', [spelling]: [{ level: 'l', memberSince: AT }] } },
      });
      expect(row).toMatchObject({ member_channel_id: null, level_since: AT });
    },
  );

  test('the epoch is no scheduled start', () => {
    expect(
      liveBroadcastSchema.parse({ id: 'b', snippet: { scheduledStartTime: '1970-01-01T00:00:00Z' } })
        .scheduled_start_at,
    ).toBeNull();
  });

  test("a stream's secrets are dropped at any depth", () => {
    const item = {
      cdn: { ingestionType: 'rtmp', ingestionInfo: { streamName: 'k' } },
      moved: [{ streamName: 'k', closedCaptionsIngestionUrl: 'k' }],
    };
    expect(withoutStreamSecrets(item)).toEqual({ cdn: { ingestionType: 'rtmp' }, moved: [{}] });
  });

  test('a chat message of an unknown type keeps its details', () => {
    const row = liveChatMessageSchema.parse({
      id: 'm',
      snippet: { type: 'raidEvent', publishedAt: AT, raidDetails: { size: 9 } },
    });
    expect(row).toMatchObject({ type: 'raidEvent', other_details: { raidDetails: { size: 9 } } });
  });

  test.each([
    { giftDetails: { giftName: 'Kite', jewelsAmount: 30, giftDuration: '4.5s' } },
    {
      giftEventDetails: {
        giftMetadata: { giftName: 'Kite', jewelsAmount: 30, giftDuration: { seconds: 4, nanos: 5e8 } },
      },
    },
  ])('a gift is read from %j', (details) => {
    const row = liveChatMessageSchema.parse({ id: 'm', snippet: { type: 'giftEvent', publishedAt: AT, ...details } });
    expect(row).toMatchObject({ gift_name: 'Kite', gift_jewels: 30, gift_duration_seconds: 4.5, other_details: null });
  });

  test('an empty token ends a listing, and an object that is no list does not pass for an empty one', () => {
    expect(pageSchema.parse({ kind: 'youtube#x', nextPageToken: '' })).toEqual({
      items: [],
      nextToken: undefined,
      total: undefined,
    });
    expect(pageSchema.safeParse({}).success).toBe(false);
  });
});
