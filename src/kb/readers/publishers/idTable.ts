const PAGE_SIZE = 2 ** 16;
/** Higher numbers may be spread so thinly that each would take a page of its own. */
const MAX_NUMBER = 2e8;

/**
 * Maps ids to numbers from 0 to 65,535, with 0 as the default. Millions of ids that are a letter or
 * none and a serial number take two bytes each, where a `Map` would take a hundred.
 */
export class IdTable {
  private readonly pages: (Uint16Array | undefined)[] = [];
  private readonly others = new Map<string, number>();

  /** `letters` is what stands before the number in nearly all ids. */
  constructor(private readonly letters = '') {}

  get(id: string): number {
    const number = this.numberOf(id);
    return number === undefined
      ? (this.others.get(id) ?? 0)
      : (this.pages[Math.floor(number / PAGE_SIZE)]?.[number % PAGE_SIZE] ?? 0);
  }

  has(id: string): boolean {
    return this.get(id) > 0;
  }

  set(id: string, value = 1): void {
    const number = this.numberOf(id);
    if (number === undefined) {
      this.others.set(id, value);
    } else {
      const page = (this.pages[Math.floor(number / PAGE_SIZE)] ??= new Uint16Array(PAGE_SIZE));
      page[number % PAGE_SIZE] = value;
    }
  }

  private numberOf(id: string): number | undefined {
    const number = id.startsWith(this.letters) ? Number(id.slice(this.letters.length)) : NaN;
    return number < MAX_NUMBER ? number : undefined;
  }
}
