import { noteFollowedRead } from '../../warehouse/pipeline/rounds.ts';
import { readPlaylists } from '../followed/playlists.ts';
import { readVideos } from '../followed/videos.ts';
import type { Step } from './look.ts';

export const readFollowedPlaylists: Step = (look) => readPlaylists(look, look.round.started_at);

export const readFollowedVideos: Step = async (look) => {
  const { db, round } = look;
  if (await readVideos(look, round.started_at)) return true;
  await noteFollowedRead(db, round.round_id);
  return false;
};
