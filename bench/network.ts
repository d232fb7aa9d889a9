import assert from 'node:assert/strict';
import { text } from 'node:stream/consumers';
import { MINUTE } from '../common/time.ts';
import { CLIENT } from '../sandbox/sandbox.ts';
import { withRig } from './rig.ts';

const env = { YOUTUBE_CLIENT_ID: CLIENT.id, YOUTUBE_CLIENT_SECRET: CLIENT.secret };

/** A content owner's first sync of its reports, and the next, at Google's real rate of 60 requests a minute. */
const measure = (channels, networkRows, networkDays) =>
  withRig(
    { channels: Array(channels).fill({ videos: 2, threads: 0, playlists: 0 }), networkRows, networkDays, env },
    async (rig) => {
      const { run, calls, open, start } = rig;
      const { link } = JSON.parse(
        await text(start(['auth', 'invite', '--content-owner', 'partner', '--revenue', '--json'], 'pipe').stdout),
      );
      await run('auth', 'accept', (await calls({ link })).address);
      let counted = 0;
      const sync = async () => {
        const figures = await run('sync', '--only', 'reports');
        const requests = (await calls()).reporting.slice(counted);
        counted += requests.length;
        const files = requests.filter(({ name }) => name.includes('media/')).map(({ name }) => name);
        const inAMinute = requests.map(
          ({ at }) => requests.filter((other) => other.at >= at && other.at < at + MINUTE).length,
        );
        return {
          ...figures,
          requests: requests.length,
          files: files.length,
          twice: files.length - new Set(files).size,
          mostInAMinute: Math.max(...inAMinute),
        };
      };
      const [first, next] = [await sync(), await sync()];
      const { rows } = await (await open()).pool.query(
        'select count(*)::int from analytics.content_owner_basic where video_id ~ $1',
        ['^video'],
      );
      assert.equal(rows[0].count, networkRows);
      return { first, next };
    },
  );

export async function network() {
  const crowd = await measure(500, 1000, 14);
  return {
    '500 channels, first sync': crowd.first,
    '500 channels, next sync': crowd.next,
    'a file of 500,000 rows': (await measure(5, 500_000)).first,
    'a file of 5,000,000 rows': (await measure(5, 5_000_000)).first,
  };
}
