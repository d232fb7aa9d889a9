import { channelSectionSchema } from '../schema/channel-section.ts';
import { TIER } from '../warehouse/pipeline/ledger.ts';
import type { Loader } from './paging/loader.ts';
import { readingAll } from './paging/loader.ts';
import { ofChannel, snapshot } from './paging/snapshot.ts';

const sections = snapshot({
  kind: 'sections',
  resource: 'sections',
  method: 'channelSections.list',
  params: (_cursor, { channelId }) => ({ part: 'snippet,contentDetails', channelId }),
  table: 'channel_sections',
  schema: channelSectionSchema,
  toRows: ofChannel,
});

export const loadSections: Loader = {
  resource: 'sections',
  begin: () => [sections.cursor(TIER.fresh, {})],
  load: readingAll(sections),
};
