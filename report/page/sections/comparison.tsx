import { useState } from 'preact/hooks';
import { compact, decimal, finePercent, percent, whole } from '../../figures.ts';
import type { Channel, Compared } from '../../model.ts';
import { TimeCard } from '../charts/time-card.tsx';
import { Card, Choice, Section, type Shown } from '../parts.tsx';
import { median } from '../periods.ts';
import { figures, Table, words } from '../table.tsx';
import { yardsticksOf } from '../video/link.tsx';

/** As reporting.channel_comparison names them. */
const FORMATS = { long: 'Long', possible_short: 'Short', live: 'Live' };
type Format = keyof typeof FORMATS;

/** As many as there are colours. */
const MOST_LINES = 6;

/** Each channel has its own row and line. YouTube's rules forbid adding up those of different owners. */
export function Comparison({
  report: { channels },
  channel,
  range,
  onChoose,
}: Shown & { onChoose(channel: Channel): void }) {
  const formats = Object.entries(FORMATS).filter(([name]) =>
    channels.some(({ compared }) => compared.some((row) => row.format === name)),
  );
  const [format, setFormat] = useState(formats[0]?.[0] as Format | undefined);
  if (channels.length < 2) return null;

  const of =
    (name: Exclude<keyof Compared, 'format'>, otherwise: 0 | null = null) =>
    (each: Channel) =>
      each.compared.find((row) => row.format === format)?.[name] ?? (each.videos.length > 0 ? otherwise : null);
  const columns = [
    words<Channel>(
      'Channel',
      ({ title }) => title,
      (each) => (
        <button type="button" class="link" aria-current={each === channel} onClick={() => onChoose(each)}>
          <bdi>{each.title}</bdi>
        </button>
      ),
    ),
    figures<Channel>('Subscribers', ({ subscribers }) => subscribers, compact),
    figures('Uploads', of('videos_90d', 0), whole),
    figures('A week', of('uploads_per_week_90d', 0), decimal),
    figures('Median views', of('median_views_90d'), whole),
    figures(
      'Of subscribers',
      of('views_per_subscriber_90d'),
      percent,
      'The median views, as a share of the subscribers',
    ),
    figures('Engagement', of('engagement_rate_90d'), finePercent, 'Likes and comments per view'),
    figures('Reply rate', of('reply_rate_90d'), percent, "The share of viewers' threads that the channel has answered"),
  ];
  const drawn = channels.filter(
    (each, place) => each === channel || place < MOST_LINES - Number(channels.indexOf(channel) >= MOST_LINES),
  );
  const videos = drawn.flatMap((each) =>
    yardsticksOf(each.videos)
      .filter((video) => video.format === format?.replace('possible_', ''))
      .map(({ day, views }) => ({ day, views, channel: each })),
  );
  return (
    <Section title="Side by side">
      <Card title="Channels" note="The public videos of the 90 days before each channel's last sync." size="full">
        <Choice
          label="Format to compare"
          options={Object.fromEntries(formats)}
          chosen={format}
          onChoose={(name) => setFormat(name as Format)}
        />
        <Table label="Channels" rows={channels} columns={columns} pageSize={25} />
      </Card>
      <TimeCard
        title="Median views by publishing date"
        note={`Views so far, so the latest are still growing.${drawn.length < channels.length ? ' It has the chosen channel and the first others.' : ''}`}
        size="full"
        rows={videos}
        range={range}
        mostPeriods={30}
        scale="log"
        isJoined
        series={drawn.map((each) => ({
          name: each.title,
          type: 'line',
          of: (rows) => median(rows.filter((row) => row.channel === each).map(({ views }) => views)),
          show: whole,
        }))}
      />
    </Section>
  );
}
