// Shares out texts among annotators, so that workloads and the overlap of each pair are even.
import { digestOf } from '../util/digest';
import { sum } from '../util/collections';
import { compareText } from '../util/strings';

/** The annotators who have each text, by the text's name. */
export type Holders = Map<string, string[]>;

export interface Sharing {
  /** Those who may get more texts. */
  annotators: string[];
  /** The share of the texts that several annotators get. */
  overlap: number;
  /** How many annotators get each of those. */
  copies: number;
  seed: number;
}

/**
 * Returns the holders of `texts` once each has one, and the overlap is reached. Nobody loses a text.
 * `held` may list other texts too, which count as workload.
 */
export function shareOut(texts: string[], held: Holders, sharing: Sharing): Holders {
  const plan = new Plan(held, sharing);
  const shuffled = texts
    .map((text) => ({ text, rank: digestOf(`${sharing.seed} ${text}`) }))
    .sort((a, b) => compareText(a.rank, b.rank))
    .map(({ text }) => text);
  const heldBy = (count: number) => shuffled.filter((text) => plan.of(text).length === count);
  const shared = shuffled.filter((text) => plan.of(text).length > 1);
  const [free, single] = [heldBy(0), heldBy(1)];

  shared.forEach((text) => plan.fill(text));
  for (let missing = sharedCount(texts.length, sharing) - shared.length; missing > 0; missing--) {
    const text = plan.startShared(free, single);
    if (text === undefined) {
      break;
    }
    plan.fill(text);
  }
  free.forEach((text) => plan.addBest(text));
  return new Map(texts.map((text) => [text, plan.of(text)]));
}

/** How many of the texts should go to several annotators. Any overlap above 0 means at least one. */
export function sharedCount(texts: number, { overlap }: Pick<Sharing, 'overlap'>): number {
  return Math.max(Math.round(overlap * texts), Math.sign(overlap * texts));
}

class Plan {
  private readonly holders: Holders = new Map();
  private readonly loads = new Map<string, number>();
  private readonly overlaps = new Map<string, number>();
  private readonly names: string[];
  private readonly pairs: string[][];

  constructor(
    held: Holders,
    private readonly sharing: Sharing,
  ) {
    this.names = sharing.annotators.toSorted(compareText);
    this.pairs = roundRobin(this.names);
    held.forEach((names, text) => names.forEach((name) => this.add(text, name)));
  }

  of(text: string): string[] {
    return this.holders.get(text) ?? [];
  }

  /**
   * Gives a text two holders, and takes it off its list. A text that nobody has comes first, since
   * any pair can get it.
   */
  startShared(free: string[], single: string[]): string | undefined {
    const isFree = free.length > 0 && this.pairs.length > 0;
    const owners = isFree ? [] : [...new Set(single.map((text) => this.of(text)[0]))];
    const pairs = isFree
      ? this.pairs
      : owners.flatMap((owner) => this.othersThan([owner]).map((name) => [owner, name]));
    const pair = least(pairs, ([a, b]) => [this.overlapOf(a, b), this.loadOf(a) + this.loadOf(b)]);
    if (!pair) {
      return undefined;
    }
    const at = isFree ? -1 : single.findLastIndex((text) => this.of(text)[0] === pair[0]);
    const [text] = (isFree ? free : single).splice(at, 1);
    pair.slice(this.of(text).length).forEach((name) => this.add(text, name));
    return text;
  }

  fill(text: string): void {
    for (let count = this.of(text).length; count < this.sharing.copies; count++) {
      this.addBest(text);
    }
  }

  addBest(text: string): void {
    const present = this.of(text);
    const best = least(this.othersThan(present), (name) => [
      this.loadOf(name),
      sum(present.map((other) => this.overlapOf(name, other))),
    ]);
    if (best !== undefined) {
      this.add(text, best);
    }
  }

  private add(text: string, name: string): void {
    for (const other of this.of(text)) {
      this.overlaps.set(pairKey(name, other), this.overlapOf(name, other) + 1);
    }
    this.loads.set(name, this.loadOf(name) + 1);
    this.holders.set(text, [...this.of(text), name]);
  }

  private othersThan(present: string[]): string[] {
    return this.names.filter((name) => !present.includes(name));
  }

  private loadOf(name: string): number {
    return this.loads.get(name) ?? 0;
  }

  private overlapOf(a: string, b: string): number {
    return this.overlaps.get(pairKey(a, b)) ?? 0;
  }
}

function pairKey(a: string, b: string): string {
  return a < b ? `${a}\n${b}` : `${b}\n${a}`;
}

/** All pairs, in the order of a tournament's rounds: nobody comes twice before all have come once. */
function roundRobin(names: string[]): string[][] {
  const circle = names.length % 2 === 0 ? names.slice(1) : names;
  const at = (index: number) => circle[(index + circle.length) % circle.length];
  return circle.flatMap((resting, round) => [
    ...(circle === names ? [] : [[names[0], resting]]),
    ...Array.from({ length: (circle.length - 1) / 2 }, (_, step) => [
      at(round + step + 1),
      at(round - step - 1),
    ]),
  ]);
}

/** The first item with the lowest cost. The second number of a cost breaks ties. */
function least<Item>(items: Item[], costOf: (item: Item) => [number, number]): Item | undefined {
  let best: { item: Item; cost: [number, number] } | undefined;
  for (const item of items) {
    const cost = costOf(item);
    if (!best || (cost[0] - best.cost[0] || cost[1] - best.cost[1]) < 0) {
      best = { item, cost };
    }
  }
  return best?.item;
}
