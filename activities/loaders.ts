// Each resource's loader, under the name of its activity. activity-names.ts holds this list to the declarations.

export { loadAnalytics } from './load-analytics/index.ts';
export { loadBroadcasts } from './load-broadcasts.ts';
export { loadCaptions } from './load-captions.ts';
export { loadChannel } from './load-channel.ts';
export { loadComments } from './load-comments/index.ts';
export { loadHeldComments } from './load-held-comments.ts';
export { loadMembers } from './load-members/index.ts';
export { loadPlaylists } from './load-playlists.ts';
export { loadReports } from './load-reports/index.ts';
export { loadSections } from './load-sections.ts';
export { loadStreams } from './load-streams.ts';
export { loadSuperChats } from './load-super-chats.ts';
export { loadVideos } from './load-videos/index.ts';
