import { channelSectionSchema } from '../schema/channel-section.ts';
import { loaderOf } from './paging/loader.ts';
import { ofChannel, snapshot } from './paging/snapshot.ts';

const sections = snapshot({
  kind: 'sections',
  resource: 'sections',
  method: 'channelSections.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails', channelId }),
  emptyOn: ['channelNotFound', 'channelSectionNotFound'],
  table: 'channel_sections',
  schema: channelSectionSchema,
  toRows: ofChannel,
});

export const loadSections = loaderOf(sections, () => ({}));
