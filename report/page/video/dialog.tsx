import { useLayoutEffect, useRef } from 'preact/hooks';
import { sumOf } from '../../../common/lists.ts';
import { nameOfPeriod, overlapOf, type Range } from '../../calendar.ts';
import { earnedIn } from '../../earned.ts';
import { clock, counted, decimal, dollars, fullDay, percent, times, whole } from '../../figures.ts';
import type { Channel, Comment, Video } from '../../model.ts';
import { about, Card, Empty, Ranking, Tiles } from '../parts.tsx';
import { ratio } from '../periods.ts';
import { Comments } from './comments.tsx';
import { Growth, Retention } from './curves.tsx';
import { FORMATS, titleOf, YouTubeLink, yardsticksOf } from './link.tsx';

interface Props {
  channel: Channel;
  video: Video;
  range: Range;
  onClose(): void;
}

function Threads({ video, title, count, best }: { video: Video; title: string; count: number; best: Comment[] }) {
  return (
    <Card
      title={title}
      note={best.length > 0 ? `The most liked of ${counted(count, 'thread')}.` : `${counted(count, 'thread')}.`}
    >
      <Comments comments={best.map((comment) => ({ ...comment, videoId: video.id }))} />
      {best.length === 0 && (
        <Empty>{count > 0 ? 'They were left out to keep this file small.' : 'Every thread has an answer.'}</Empty>
      )}
    </Card>
  );
}

export function VideoDialog({ channel, video, range, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  useLayoutEffect(() => {
    const [element, opener] = [dialog.current, document.activeElement];
    element?.showModal();
    return () => {
      element?.close();
      if (opener instanceof HTMLElement) opener.focus({ preventScroll: true });
    };
  }, []);
  const { views, likes, comments, traffic } = video;
  // Of the videos that are older than this, only the most viewed have curves, and they are not typical.
  const cut = channel.videos.find(({ lostCurves }) => lostCurves)?.day ?? '';
  const peers = yardsticksOf(channel.videos).filter((peer) => peer !== video && peer.format === video.format);
  const withCurves = peers.filter(({ day }) => day > cut);
  const trafficViews = sumOf(traffic, ([, each]) => each);
  const facts = [
    fullDay(video.day),
    FORMATS[video.format],
    video.seconds && clock(video.seconds),
    video.unwatchable,
    ...video.labels,
  ];
  const [earned] = earnedIn([video], range);
  const isAllOfIt = channel.earned && range.from <= channel.earned.from && range.until >= channel.earned.until;
  return (
    <dialog ref={dialog} aria-label={titleOf(video)} closedby="any" onCancel={onClose}>
      <header>
        <div>
          <h2 dir="auto">{titleOf(video)}</h2>
          <p class="note">
            {facts.filter(Boolean).join(' · ')} · <YouTubeLink videoId={video.id}>Watch on YouTube</YouTubeLink>
          </p>
        </div>
        <button type="button" autofocus onClick={onClose}>
          Close
        </button>
      </header>
      <Tiles
        tiles={[
          [
            'Views of all time',
            views === null ? 'Hidden' : whole(views),
            video.timesUsual !== null && `${times(video.timesUsual)} its neighbours`,
          ],
          earned && !isAllOfIt
            ? [
                'Views in the period',
                about(whole(earned.views), earned.isEstimate),
                nameOfPeriod(overlapOf(range, channel.earned) ?? range),
              ]
            : false,
          [
            'Likes',
            likes === null ? 'Hidden' : whole(likes),
            Boolean(likes && views) && `${percent(ratio(likes, views))} of views`,
          ],
          ['Comments', comments === null ? 'Off' : whole(comments)],
          video.hours !== null && [
            'Hours of all time',
            decimal(video.hours),
            video.watchedShare !== null && `${percent(video.watchedShare)} of it on average`,
          ],
          video.revenue !== null && ['Revenue of all time', dollars(video.revenue)],
        ]}
      />
      <div class="cards">
        {video.lostCurves && <Empty>Its growth and retention were left out to keep this file small.</Empty>}
        <Growth video={video} peers={withCurves} neighbours={peers} />
        <Retention video={video} peers={withCurves} />
        {traffic.length > 0 && (
          <Card
            title="Traffic"
            note={`Of ${counted(trafficViews, 'view')}, on the days that YouTube's daily reports cover.`}
          >
            <Ranking
              items={traffic.slice(0, 8).map(([source, each]) => [source, each / trafficViews])}
              show={percent}
            />
          </Card>
        )}
        {video.threads > 0 && (
          <>
            <Threads video={video} title="Most liked comments" count={video.threads} best={video.mostLiked} />
            <Threads
              video={video}
              title="Unanswered comments"
              count={video.unansweredThreads}
              best={video.unanswered}
            />
          </>
        )}
      </div>
    </dialog>
  );
}
