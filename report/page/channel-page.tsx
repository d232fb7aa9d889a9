import type { ComponentChildren } from 'preact';
import { useMemo } from 'preact/hooks';
import { sumOf } from '../../common/lists.ts';
import { earnedIn } from '../earned.ts';
import { counted, fullDay } from '../figures.ts';
import type { Channel } from '../model.ts';
import { Section, type Shown } from './parts.tsx';
import { useIsPrinting } from './printing.ts';
import { Audience } from './sections/audience.tsx';
import { Community } from './sections/community.tsx';
import { Comparison } from './sections/comparison.tsx';
import { EveryVideo } from './sections/every-video.tsx';
import { Overview } from './sections/overview.tsx';
import { Revenue } from './sections/revenue.tsx';
import { Streams } from './sections/streams.tsx';
import { Videos } from './sections/videos.tsx';

/** The figures that belong to no period. They stand apart from the headlines, so that they are not taken for the period's. */
function standingOf({ onlyLabelled, videos, subscribers, views, levels, lastDay }: Channel): string {
  if (onlyLabelled)
    return `Every figure is of only the ${videos.length > 1 ? counted(videos.length, 'video') : 'video'} labelled ${onlyLabelled.join(' or ')}, as of ${fullDay(lastDay)}.`;
  const members = sumOf(levels, (level) => level.members ?? 0);
  const counts = [
    subscribers === null ? views !== null && 'subscribers hidden' : counted(subscribers, 'subscriber'),
    views !== null && `${counted(views, 'view')} of all time`,
    members > 0 && counted(members, 'member'),
  ].filter(Boolean);
  return counts.length > 0 ? `On ${fullDay(lastDay)}: ${counts.join(', ')}.` : '';
}

/** What stands between backticks is a command. */
const withCode = (text: string) =>
  text.split('`').map((part, place) => (place % 2 ? <code key={part}>{part}</code> : part));

interface Props extends Shown {
  toolbar: ComponentChildren;
  hasComparison: boolean;
  /** The last section. */
  children: ComponentChildren;
}

export function ChannelPage({ toolbar, hasComparison, children, ...shown }: Props) {
  const { channel, range } = shown;
  const earned = useMemo(() => earnedIn(channel.videos, range), [channel, range]);
  // On paper the list of videos may run to many pages, so it comes last.
  const isPrinting = useIsPrinting();
  const everyVideo = channel.videos.length > 0 && <EveryVideo {...shown} earned={earned} />;
  return (
    <div class="page">
      <h2>
        <bdi>{channel.title}</bdi>{' '}
        <a href={`https://www.youtube.com/channel/${encodeURIComponent(channel.id)}`} target="_blank" rel="noreferrer">
          <bdi>{channel.handle ?? 'On YouTube'}</bdi>
        </a>
      </h2>
      <p class="note standing">{standingOf(channel)}</p>
      {toolbar}
      {channel.cautions.map((text) => (
        <p class="caution" key={text}>
          {withCode(text)}
        </p>
      ))}
      <Overview {...shown} earned={earned} />
      <Videos {...shown} earned={earned}>
        {!isPrinting && everyVideo}
      </Videos>
      <Audience {...shown} />
      <Revenue {...shown} />
      <Community {...shown} />
      <Streams {...shown} />
      {hasComparison && <Comparison {...shown} />}
      {children}
      {isPrinting && everyVideo && <Section title="Appendix">{everyVideo}</Section>}
    </div>
  );
}
