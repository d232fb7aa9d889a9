import { createHash } from 'node:crypto';

/** Seeded randomness (xorshift32): one seed always gives the same channel. */
export class Random {
  #state: number;

  constructor(seed: string | number) {
    this.#state = createHash('sha256').update(String(seed)).digest().readInt32LE() || 1;
  }

  next(): number {
    this.#state ^= this.#state << 13;
    this.#state ^= this.#state >>> 17;
    this.#state ^= this.#state << 5;
    return (this.#state >>> 0) / 2 ** 32;
  }

  below = (limit: number): number => Math.floor(this.next() * limit);
  between = (least: number, most: number): number => least + this.next() * (most - least);
  chance = (probability: number): boolean => this.next() < probability;
  /** Rounds up or down so that small amounts add up right. */
  round = (amount: number): number => Math.floor(amount + this.next());
  /** Around 1, with a long tail, as views and likes have. */
  skewed = (spread: number): number =>
    Math.exp(spread * Math.sqrt(-2 * Math.log(1 - this.next())) * Math.cos(2 * Math.PI * this.next()));

  pick<Item>(items: readonly Item[]): Item {
    return items[this.below(items.length)] as Item;
  }

  id(length: number): string {
    return Buffer.from(Array.from({ length }, () => this.below(256)))
      .toString('base64url')
      .slice(0, length);
  }
}
