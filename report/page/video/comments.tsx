import { counted } from '../../figures.ts';
import type { Comment } from '../../model.ts';
import { YouTubeLink } from './link.tsx';

export const Comments = ({ comments }: { comments: (Comment & { videoId: string | null })[] }) => (
  <ul class="comments">
    {comments.map(({ id, author, text, likes, videoId }) => (
      <li key={id}>
        <p dir="auto">{text}</p>
        <p class="note">
          <bdi>{author ?? 'Someone'}</bdi>
          {likes !== null && ` · ${counted(likes, 'like')}`}
          {videoId && ' · '}
          {videoId && (
            <YouTubeLink videoId={videoId} commentId={id}>
              Reply
            </YouTubeLink>
          )}
        </p>
      </li>
    ))}
  </ul>
);
