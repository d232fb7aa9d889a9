/** An error in the shape that Google sends. */
export class Refusal extends Error {
  constructor(
    readonly status: number,
    readonly reason: string,
    message = reason,
    readonly headers: Record<string, string> = {},
  ) {
    super(message);
  }

  get body() {
    const { status: code, message, reason } = this;
    const domain = reason === 'quotaExceeded' ? 'youtube.quota' : 'global';
    return { error: { code, message, errors: [{ message, domain, reason }] } };
  }
}

export function found<Found>(item: Found | undefined, reason: string): Found {
  if (item === undefined) throw new Refusal(404, reason);
  return item;
}

export const find = <Item>(items: Item[], isIt: (item: Item) => boolean, reason: string): Item =>
  found(items.find(isIt), reason);
