// All that the reader chooses is kept in the page's address, so that a reload keeps the view and a link shares it.

import { useLayoutEffect, useReducer } from 'preact/hooks';

const read = () => new URLSearchParams(location.hash.slice(1));
let settings = read();
const listeners = new Set<() => void>();

function show(changed: URLSearchParams): void {
  settings = changed;
  for (const listener of [...listeners]) listener();
}

function write(changed: URLSearchParams, how: 'pushState' | 'replaceState', state: unknown = history.state): void {
  try {
    history[how](state, '', `#${changed}`);
  } catch {
    // A sandboxed preview may not change its address. The page works without.
  }
  show(changed);
}

function withSetting(name: string, value: string): URLSearchParams {
  const changed = new URLSearchParams(settings);
  if (value) changed.set(name, value);
  else changed.delete(name);
  return changed;
}

/** Changes a setting without a new step for Back. Any change but of a table's page puts every table on its first page. */
export function choose(name: string, value: string): void {
  const changed = withSetting(name, value);
  if (!name.startsWith('page.')) for (const key of settings.keys()) if (key.startsWith('page.')) changed.delete(key);
  write(changed, 'replaceState');
}

/** A setting, which is empty until it is chosen. Only the components that use it are drawn again when it changes. */
export function useSetting(name: string): [value: string, set: (value: string) => void] {
  const value = settings.get(name) ?? '';
  const [, drawAgain] = useReducer<number, void>((count) => count + 1, 0);
  useLayoutEffect(() => {
    const listener = () => (settings.get(name) ?? '') === value || drawAgain();
    listeners.add(listener);
    return () => void listeners.delete(listener);
  }, [name, value]);
  return [value, (wanted) => choose(name, wanted)];
}

/** A setting that is one of a few keys. Any other value, as from an old link, counts as the first. */
export function useChoice<Key extends string>(name: string, keys: Key[]): [Key | undefined, (key: Key) => void] {
  const [value, set] = useSetting(name);
  return [keys.find((key) => key === value) ?? keys[0], (key) => set(key === keys[0] ? '' : key)];
}

const OVER_THE_PAGE = 'over the page';
let isGoingBack = false;

addEventListener('popstate', () => {
  isGoingBack = false;
  show(read());
});

/** An open video is one step for Back, however many are opened from it. */
export function openVideo(id: string): void {
  if (settings.has('video')) write(withSetting('video', id), 'replaceState');
  else write(withSetting('video', id), 'pushState', OVER_THE_PAGE);
}

/** Takes that step back. A video that a link opened has no page behind it in the history, so its channel is shown. */
export function closeVideo(channelId: string): void {
  if (isGoingBack || !settings.has('video')) return;
  isGoingBack = history.state === OVER_THE_PAGE;
  const changed = withSetting('video', '');
  changed.set('channel', channelId);
  if (isGoingBack) history.back();
  else write(changed, 'replaceState');
}
