// A stream of byte strings, each behind its length. An empty one ends a part.

const LENGTH_BYTES = 4;

export function frameOf(bytes: Buffer): Buffer {
  const length = Buffer.alloc(LENGTH_BYTES);
  length.writeUInt32BE(bytes.length);
  return Buffer.concat([length, bytes]);
}

export const END_OF_PART = frameOf(Buffer.alloc(0));

export class FrameReader {
  readonly #chunks: AsyncIterator<Buffer>;
  #held: Buffer = Buffer.alloc(0);

  constructor(chunks: AsyncIterable<Buffer>) {
    this.#chunks = chunks[Symbol.asyncIterator]();
  }

  async #take(count: number): Promise<Buffer> {
    const parts = [this.#held];
    for (let size = this.#held.length; size < count; ) {
      const next = await this.#chunks.next();
      if (next.done) throw new Error('it ends in the middle of a table');
      parts.push(next.value);
      size += next.value.length;
    }
    const all = parts.length > 1 ? Buffer.concat(parts) : this.#held;
    this.#held = all.subarray(count);
    return all.subarray(0, count);
  }

  next = async (): Promise<Buffer> => this.#take((await this.#take(LENGTH_BYTES)).readUInt32BE());

  /** The frames up to the end of this part. */
  async *part(): AsyncIterable<Buffer> {
    for (let frame = await this.next(); frame.length > 0; frame = await this.next()) yield frame;
  }
}
