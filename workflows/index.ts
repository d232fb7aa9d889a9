export { captureLiveChat } from './capture-live-chat.ts';
export * from './chores.ts';
export { lookOut } from './look-out.ts';
export { syncChannel } from './sync-channel.ts';
