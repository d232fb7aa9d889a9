import { expect, test } from 'vitest';
import { csvRows } from '../../inputs/csv-file.ts';
import { listInRows } from '../../inputs/video-list.ts';
import { parseChannelReference, parseFollowable } from '../../youtube/references.ts';

const VIDEO = 'dQ-4w9W_XcQ';
const OTHER = 'aB3dE6gH9jK';
const PLAYLIST = `PL${'aB3_'.repeat(8)}`;

test.each([
  VIDEO,
  ` "https://www.youtube.com/watch?v=${VIDEO}&t=42s" `,
  `https://www.youtube.com/watch?v=${VIDEO}&list=${PLAYLIST}&index=3`,
  `youtu.be/${VIDEO}?si=x`,
  `https://m.youtube.com/shorts/${VIDEO}`,
  `https://www.youtube.com/live/${VIDEO}?feature=share`,
  `https://www.youtube-nocookie.com/embed/${VIDEO}`,
  `https://music.youtube.com/watch?v=${VIDEO}`,
  `https://studio.youtube.com/video/${VIDEO}/edit`,
])('%s is a video', (text) => expect(parseFollowable(text)).toEqual({ kind: 'video', id: VIDEO }));

test.each([
  PLAYLIST,
  `https://www.youtube.com/playlist?list=${PLAYLIST}&si=x`,
  `https://www.youtube.com/embed/videoseries?list=${PLAYLIST}`,
  `https://studio.youtube.com/playlist/${PLAYLIST}/videos`,
])('%s is a playlist', (text) => expect(parseFollowable(text)).toEqual({ kind: 'playlist', id: PLAYLIST }));

test.each([
  ['https://www.youtube.com/playlist?list=WL', /Watch later/],
  [`https://www.youtube.com/playlist?list=RD${VIDEO}`, /mixes/],
  ['@handle', /tubewell sync/],
  ['https://www.youtube.com/@handle/videos', /tubewell sync/],
  [`https://example.com/watch?v=${VIDEO}`, /Paste its address/],
])('%s is refused with its cause', (text, cause) => expect(() => parseFollowable(text)).toThrow(cause));

test.each([PLAYLIST, `https://www.youtube.com/playlist?list=${PLAYLIST}`])(
  'as a channel, %s points to the command for it',
  (text) => expect(() => parseChannelReference(text)).toThrow('tubewell videos add'),
);

test.each([
  [
    'ids and addresses, one to a line',
    `# sponsored\nSponsorship\n${VIDEO} # spring\nSee (https://youtu.be/${OTHER}).`,
    [VIDEO, OTHER],
    0,
  ],
  [
    'a column of ids beside words of 11 letters',
    `Campaign,Video ID\nChristmas24,${VIDEO}\nBlackFriday,${OTHER}`,
    [VIDEO, OTHER],
    0,
  ],
  [
    "addresses beside their channels'",
    `Name,Channel,Link\nChristmas24,https://youtube.com/@a,https://youtu.be/${VIDEO}`,
    [VIDEO],
    0,
  ],
  ['an id that a spreadsheet has spoilt', `Video ID\n#NAME?\n${VIDEO}`, [VIDEO], 1],
  ['videos beside their playlist', `Playlist ID,Video ID\n${PLAYLIST},${VIDEO}`, [VIDEO], 0],
  ['playlists alone', `Playlist ID,Title\n${PLAYLIST},Series`, [PLAYLIST], 0],
  ['videos whose descriptions link to others', `#,Video ID,Description\n1,${VIDEO},See youtu.be/${OTHER}`, [VIDEO], 0],
  ['links where an id is lacking', `Video ID,Link,Notes\n,youtu.be/${VIDEO},youtu.be/${OTHER}`, [VIDEO], 0],
  ["Studio's export", `Content,Video title,Views\nTotal,,9\n${VIDEO},Pumps,9`, [VIDEO], 0],
  ['a row that starts with a tag', `#ad spring,https://youtu.be/${VIDEO}`, [VIDEO], 0],
  [
    'marked-up addresses',
    `*https://youtu.be/${VIDEO}* Link:https://youtube.com/watch?feature=share&amp;v=${OTHER}`,
    [VIDEO, OTHER],
    0,
  ],
  ['a whole address and a cut one', `https://youtu.be/${VIDEO},https://youtu.be/aB3`, [VIDEO], 1],
  ['a row with only a channel', `https://youtube.com/@a\n${PLAYLIST}`, [PLAYLIST], 1],
])('a list of %s', (_name, text, ids, problems) => {
  const list = listInRows([...csvRows(text, ',')]);
  expect([list.wanted.map(({ id }) => id), list.problems.length]).toEqual([ids, problems]);
});
