import { channelSectionSchema } from '../schema/channel-section.ts';
import { loaderOf } from './paging/loader.ts';
import { snapshot } from './paging/snapshot.ts';

export const sections = snapshot({
  kind: 'sections',
  method: 'channelSections.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails', channelId }),
  emptyOn: ['channelNotFound', 'channelSectionNotFound'],
  table: 'channel_sections',
  schema: channelSectionSchema,
});

export const loadSections = loaderOf(sections, () => ({}));
