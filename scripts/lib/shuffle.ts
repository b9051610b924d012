// Puts tests in a random order that depends only on the run's seed.
import { createHash } from 'node:crypto';
import type Mocha from 'mocha';

/** Sorts by a hash of each name, so two items keep their order whichever others take part. */
export function shuffled<Item>(
  items: Item[],
  seed: string,
  nameOf: (item: Item) => string,
): Item[] {
  const rankOf = (item: Item) =>
    createHash('sha256')
      .update(`${seed} ${nameOf(item)}`)
      .digest()
      .readUInt32BE();
  return items.toSorted((a, b) => rankOf(a) - rankOf(b));
}

function shuffleSuite(suite: Mocha.Suite, seed: string): void {
  suite.tests = shuffled(suite.tests, seed, (test) => test.fullTitle());
  suite.suites = shuffled(suite.suites, seed, (child) => child.fullTitle());
  suite.suites.forEach((child) => shuffleSuite(child, seed));
}

/** Mocha's parallel workers load this module and find the hooks by this name. */
export const mochaHooks: Mocha.RootHookObject = {
  beforeAll(this: Mocha.Context) {
    shuffleSuite(this.test!.parent!, process.env.REFERENT_TEST_SEED!);
  },
};
