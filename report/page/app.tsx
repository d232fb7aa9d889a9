import type { FunctionComponent } from 'preact';
import { useMemo } from 'preact/hooks';
import { periodOfKey } from '../calendar.ts';
import { historyOf, latestDays, PRESETS } from '../history.ts';
import type { Channel, Report } from '../model.ts';
import { closeVideo, useSetting } from './address.ts';
import { ChannelPage } from './channel-page.tsx';
import type { Shown } from './parts.tsx';
import { useIsPrinting } from './printing.ts';
import { Toolbar } from './toolbar.tsx';
import { VideoDialog } from './video/dialog.tsx';

function useOpenVideo(channels: Channel[]) {
  const [id] = useSetting('video');
  const [open] = channels.flatMap((channel) =>
    channel.videos.filter((video) => video.id === id).map((video) => ({ channel, video })),
  );
  return open;
}

/** What the address chooses. Anything that it leaves out, or that the report does not have, is as the report was made. */
function useShown(report: Report, ofOpenVideo: Channel | undefined): Shown {
  const [[label], [channelId], [period]] = [useSetting('label'), useSetting('channel'), useSetting('period')];
  const history = useMemo(() => historyOf(report.channels), [report]);
  const channels = useMemo(() => {
    const labelled = report.channels.filter(({ labels }) => labels.includes(label));
    return labelled.length > 0 ? labelled : report.channels;
  }, [report, label]);
  const channel = ofOpenVideo ?? channels.find(({ id }) => id === channelId) ?? (channels[0] as Channel);
  return useMemo(() => {
    const days = Object.entries(PRESETS).find(([key]) => key === period)?.[1].days;
    const chosen = days ? latestDays(channel, days) : period === 'all' ? history : periodOfKey(period);
    return { report, history, channels, channel, range: chosen ?? report.opening ?? history };
  }, [report, history, channels, channel, period]);
}

export function App({ report, Operations }: { report: Report; Operations: FunctionComponent<Shown> }) {
  const open = useOpenVideo(report.channels);
  const shown = useShown(report, open?.channel);
  const isPrinting = useIsPrinting();
  // Opening a video must not draw the page behind it again.
  const pages = useMemo(
    () =>
      (report.isPaper ? report.channels : [shown.channel]).map((channel, place) => (
        <ChannelPage
          key={place}
          {...shown}
          channel={channel}
          hasComparison={place === 0}
          toolbar={<Toolbar {...shown} />}
        >
          <Operations {...shown} channel={channel} />
        </ChannelPage>
      )),
    [shown, isPrinting],
  );
  return (
    <>
      {pages}
      {open && (
        <VideoDialog key={open.video.id} {...open} range={shown.range} onClose={() => closeVideo(open.channel.id)} />
      )}
    </>
  );
}
