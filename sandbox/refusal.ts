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
    return {
      error: {
        code,
        message,
        errors: [{ message, domain: reason === 'quotaExceeded' ? 'youtube.quota' : 'global', reason }],
      },
    };
  }
}

export function found<Found>(item: Found | undefined, reason: string): Found {
  if (item === undefined) throw new Refusal(404, reason);
  return item;
}
