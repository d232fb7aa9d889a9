import fc from 'fast-check';
import { describe, expect, test } from 'vitest';
import { ALERT_FORMATS } from '../../common/problems.ts';
import { DAY, HOUR, MINUTE } from '../../common/time.ts';
import { bodyOf, formatFor } from '../../runtime/alerts/formats.ts';
import { newsOf } from '../../runtime/alerts/news.ts';
import { parseAddress } from '../../runtime/alerts/send.ts';

const problem = (kind, channel_id, more) => ({
  kind,
  channel_id,
  resource: kind === 'grant_dead' ? null : 'videos',
  since: '2026-06-10T16:00:00.000Z',
  message: 'It is broken.',
  cure: `Run \`tubewell sync ${channel_id}\`.`,
  command: `tubewell sync ${channel_id}`,
  title: `Title of ${channel_id}`,
  handle: null,
  ...more,
});
const many = (count, kind = 'failing') => Array.from({ length: count }, (_, index) => problem(kind, `UC${index}`));

/** Gives each list of problems to a webhook after its wait, and returns what is said. */
function told(steps) {
  let [incidents, now] = [[], Date.parse('2026-06-10')];
  return steps.flatMap(([waitMs, problems]) => {
    now += waitMs;
    const news = newsOf(incidents, problems, new Date(now));
    incidents = news.incidents;
    return news.alerts.map(({ event, problems }) => `${event} ${problems.length} ${problems[0].kind}`);
  });
}

describe('what is news', () => {
  test('an outage that reaches 500 channels one by one is one message, and its end another', () => {
    const counts = Array.from({ length: 50 }, (_, step) => 10 * (step + 1));
    const steps = [...counts, ...counts.toReversed(), 0].map((count) => [7 * MINUTE, many(count)]);
    expect(told(steps)).toEqual(['opened 10 failing', 'resolved 10 failing']);
  });

  test('a channel that never mends does not hide the others for more than a day', () => {
    const steps = [
      [0, many(1)],
      [HOUR, many(5)],
      [DAY, many(5)],
      [2 * DAY, many(5)],
      [HOUR, many(1)],
    ];
    expect(told(steps)).toEqual(['opened 1 failing', 'opened 4 failing', 'resolved 4 failing']);
  });

  test('a small failure does not hide an outage', () => {
    const outage = (count, resource) => many(count).map((each) => ({ ...each, resource }));
    const steps = [[], outage(2, 'channel'), [...outage(9, 'channel'), ...outage(9, 'members')]];
    expect(told(steps.map((more) => [MINUTE, [...many(1), ...more]]))).toEqual([
      'opened 1 failing',
      'opened 2 failing',
    ]);
  });

  test.each([
    [HOUR, 'It is broken'],
    [3 * DAY, 'marked as gone'],
  ])('an empty answer that ends after %d ms is resolved with "%s"', (lastedMs, words) => {
    const problems = many(1, 'empty_answer');
    const since = new Date(problems[0].since);
    const { alerts } = newsOf(newsOf([], problems, since).incidents, [], new Date(+since + lastedMs));
    expect(alerts[0].problems[0].message).toContain(words);
  });

  test("each owner's grant is its own cause, but those that die together share a message", () => {
    const steps = [3, 4, 1].map((count) => [MINUTE, many(count, 'grant_dead')]);
    expect(told(steps)).toEqual(['opened 3 grant_dead', 'opened 1 grant_dead', 'resolved 3 grant_dead']);
  });

  test("a content owner's grant is one cause for all its channels", () => {
    const command = 'tubewell auth login --content-owner=partner --renew';
    const dead = (count) => many(count, 'grant_dead').map((each) => ({ ...each, command }));
    expect(told([3, 4, 0].map((count) => [MINUTE, dead(count)]))).toEqual([
      'opened 3 grant_dead',
      'resolved 3 grant_dead',
    ]);
  });

  test('a problem that flaps for a week is four messages', () => {
    const flapping = Array.from({ length: 168 }, (_, hour) => [HOUR, many(1 - (hour % 2))]);
    const twice = ['opened 1 failing', 'resolved 1 failing'];
    expect(told([...flapping, [DAY, []]])).toEqual([...twice, ...twice]);
  });

  test('a problem that turns into another is not called resolved', () => {
    const steps = [many(1, 'stale'), many(1), []].map((problems) => [HOUR, problems]);
    expect(told(steps)).toEqual(['opened 1 stale', 'opened 1 failing', 'resolved 1 stale', 'resolved 1 failing']);
  });

  test('the last word on a cause is never "resolved" while it is there, and all is resolved in the end', () => {
    const step = fc.tuple(fc.constantFrom(MINUTE, HOUR, DAY), fc.subarray(many(1)));
    const property = fc.property(fc.array(step, { maxLength: 30 }), (steps) => {
      if (steps.at(-1)?.[1].length) expect(told(steps).at(-1)).toBe('opened 1 failing');
      const events = told([...steps, [0, []], [DAY, []]]).map((line) => line.split(' ')[0]);
      expect(events.join('')).toMatch(/^(openedresolved)*$/);
    });
    fc.assert(property, { seed: 2026 });
  });
});

describe('a body', () => {
  const opened = (problems, format) => bodyOf({ id: 'a-1', event: 'opened', problems }, format);
  const textOf = (body) => body.text ?? body.content ?? body.attachments[0].content.body[0].text;
  const title = '` <!channel> @everyone <users/all> <at>x</at> [pay](https://evil.example) *bold* &lt;\n# Heading';
  const hostile = [problem('failing', 'UC1', { title, message: 'Google said <!here> [x](y) @all.' })];

  test.each([
    ['json', ['event', 'text', 'problems', 'id'], /\n# /],
    ['slack', ['text'], /[<>]|&(?!amp;|lt;|gt;)|:\/\/|evil\.example/],
    ['discord', ['content', 'allowed_mentions', 'flags'], /\]\(|:\/\//],
    ['teams', ['type', 'attachments'], /[<>*]|\]\(|:\/\//],
    ['google-chat', ['text'], /[<>]|:\/\//],
    ['mattermost', ['text'], /[<>]|@\w|\]\(|:\/\//],
  ])('for %s has its fields, and nothing in a title is obeyed', (format, fields, obeyed) => {
    const body = opened(hostile, format);
    expect(Object.keys(body)).toEqual(fields);
    expect(textOf(body)).not.toMatch(obeyed);
    expect(textOf(body)).toContain('`tubewell sync UC1`');
    if (format !== 'json') expect(textOf(body).match(/`/g).length % 2).toBe(0);
  });

  test('for Discord pings nobody', () => {
    expect(opened(hostile, 'discord').allowed_mentions).toEqual({ parse: [] });
  });

  test.each(ALERT_FORMATS)('for %s keeps within its length, and says how much is left out', (format) => {
    const outage = textOf(opened(many(500), format));
    expect(outage).toContain('497 more channels');
    expect(outage).toContain('`tubewell sync`');
    const grants = many(500, 'grant_dead').map((each) => ({ ...each, title: '&'.repeat(100) }));
    const text = textOf(opened(grants, format));
    expect(text.length).toBeLessThanOrEqual({ discord: 2000, teams: 4100 }[format] ?? 4000);
    expect(text).toMatch(/tubewell sync UC0[\s\S]*And \d+ more problems/);
  });
});

test('an address implies its format, and one that cannot be used is refused without being repeated', () => {
  const hosts = ['hooks.slack.com', 'discord.com', 'x.logic.azure.com', 'chat.googleapis.com', 'notdiscord.com'];
  expect(hosts.map((host) => formatFor(parseAddress(` "https://${host}/x"\n`)))).toEqual([
    'slack',
    'discord',
    'teams',
    'google-chat',
    'json',
  ]);
  for (const given of [
    'example.com/s3cr3t',
    'http://example.com/s3cr3t',
    'ftp://example.com/s3cr3t',
    'https://example.com/s3c r3t',
    '',
  ])
    expect(() => parseAddress(given)).toThrow(/^(?!.*s3c).*address/);
});
