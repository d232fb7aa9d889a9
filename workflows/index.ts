export { captureLiveChat } from './capture-live-chat.ts';
export * from './chores.ts';
export { syncChannel } from './sync-channel.ts';
