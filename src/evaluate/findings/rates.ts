// How often the mentions of a slice fail, before and after findings have taken their errors.
import { memoizeWeakly } from '../../util/collections';
import type { Rate } from './significance';
import type { Failure } from './slices';
import type { Item, Survey } from './survey';

/** Items counted plainly, and with each term's mentions adding up to one. */
interface Tally {
  count: number;
  terms: number;
}

type Tallies = Record<Failure | 'size', Tally>;

function tally(items: Item[], isCounted: (item: Item) => boolean): Tallies {
  const [size, any, missed, mislinked] = [0, 1, 2, 3].map(() => ({ count: 0, terms: 0 }));
  const add = (to: Tally, { weight }: Item) => {
    to.count++;
    to.terms += weight;
  };
  for (const item of items) {
    if (isCounted(item)) {
      add(size, item);
      if (item.fault !== undefined) {
        add(any, item);
      }
      if (item.fault === 'missed' || item.fault === 'mislinked') {
        add(item.fault === 'missed' ? missed : mislinked, item);
      }
    }
  }
  return { size, any, missed, mislinked };
}

/** Right items never change, so a list is gone through once, and after that only its errors. */
const constantsOf = memoizeWeakly((items: Item[]) => ({
  all: tally(items, () => true),
  errors: items.filter(({ fault }) => fault),
}));

/** The failure rates of all mentions, of those that no finding has, and of the latter's terms. */
export function ratesOf(items: Item[], failure: Failure, survey: Survey) {
  const { all, errors } = constantsOf(items);
  const taken = takenCounter(survey.errors())(errors);
  const open = (key: keyof Tally): Rate => ({
    hits: Math.max(0, all[failure][key] - taken[failure][key]),
    size: Math.max(0, all.size[key] - taken.size[key]),
  });
  return {
    all: { hits: all[failure].count, size: all.size.count },
    open: open('count'),
    byTerm: open('terms'),
  };
}

/** Keyed by the list of open errors, which is replaced whenever a finding takes some. */
const takenCounter = memoizeWeakly<Item[], (errors: Item[]) => Tallies>(() =>
  memoizeWeakly((errors: Item[]) => tally(errors, ({ isTaken }) => isTaken)),
);

/** The errors of this kind among the items that no finding has. */
export function openErrorsOf(items: Item[], failure: Failure): Item[] {
  const fails = ({ fault }: Item) => failure === 'any' || fault === failure;
  return constantsOf(items).errors.filter((item) => !item.isTaken && fails(item));
}
