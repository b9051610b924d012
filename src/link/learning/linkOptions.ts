import { linkedIds, linkTo, type Link } from '../../model/mention';
import { extent, quote } from '../../text/span';
import { wordsOf } from '../../text/words';
import { readingOf } from '../candidates';
import { spell, unfoldings } from '../coordinations';
import { PhraseSearch, type Lookalike } from '../lookalikes/phraseSearch';
import { buildStemIndex } from '../lookalikes/stemIndex';
import { stemsOf } from '../lookalikes/stems';
import { tokensOf } from '../tokens';
import type { Draft, Resources, Work } from '../work';
import type { Features } from './choice';
import { acceptsOf, linkName, linksByCount, type Memory, type Recollection } from './memory';

/** A link that a mention may have, with all that speaks for and against it. */
export interface LinkOption {
  link: Link;
  features: Map<string, number>;
}

/** Gathers the options of some words. A feature that is offered twice keeps its greater value. */
class Options {
  readonly byName = new Map<string, LinkOption>();

  add(link: Link, features: Features): void {
    const sorted = link.kind === 'concepts' ? linkTo(...link.ids.toSorted()) : link;
    const option = this.byName.get(linkName(sorted)) ?? {
      link: sorted,
      features: new Map<string, number>(),
    };
    this.byName.set(linkName(sorted), option);
    features.forEach(([name, value]) =>
      option.features.set(name, Math.max(value, option.features.get(name) ?? -Infinity)),
    );
  }
}

/** The options of each draft. Drafts with the same words have the same. */
export function optionsOfDrafts(work: Work, resources: Resources): LinkOption[][] {
  const stems = new Set(tokensOf(work).map(({ stem }) => stem));
  const wordsLinkedTo = new Map<string, Set<string>>();
  for (const draft of work.drafts) {
    for (const id of linkedIds(draft)) {
      wordsLinkedTo.set(
        id,
        (wordsLinkedTo.get(id) ?? new Set<string>()).add(draft.words.toLowerCase()),
      );
    }
  }
  const known = new Map<string, LinkOption[]>();
  return work.drafts.map((draft) => {
    const written = quote(work.text, [extent(draft.spans)]);
    const key = `${written}\n${draft.words}`;
    const options = known.get(key) ?? optionsOf(draft, written, resources);
    for (const { link, features } of known.has(key) ? [] : options) {
      const ids = linkedIds({ link });
      const isElsewhere = (id: string) =>
        [...(wordsLinkedTo.get(id) ?? [])].some((words) => words !== draft.words.toLowerCase());
      const name = ids.flatMap((id) => stemsOf(resources.knowledgeBase.find(id)?.name ?? ''));
      const uses = resources.memory.usesOf(link);
      const isInexact = !features.has('remembered') && !features.has('label');
      features.set(
        isInexact ? 'elsewhere, inexact' : 'elsewhere',
        Number(ids.length > 0 && ids.every(isElsewhere)),
      );
      features.set(
        'name in text',
        name.filter((stem) => stems.has(stem)).length / Math.max(1, name.length),
      );
      features.set('used', Number(uses > 0));
      features.set('uses', Math.log1p(uses) / 3);
      features.set('several', Number(ids.length > 1));
    }
    known.set(key, options);
    return options;
  });
}

function optionsOf(draft: Draft, written: string, resources: Resources): LinkOption[] {
  const options = new Options();
  addExact(options, draft.words, resources, '');
  if (written !== draft.words) {
    addExact(options, written, resources, 'abbreviation ');
  }
  addLookalikes(options, draft.words, resources);
  addParts(options, draft.words, resources);
  addLists(options, draft.words, resources);
  if (draft.link) {
    options.add(draft.link, [[`by ${draft.provenance?.strategy}`, 1]]);
  }
  return [...options.byName.values()];
}

function addExact(
  options: Options,
  words: string,
  { memory, knowledgeBase }: Resources,
  kind: string,
): void {
  const known = memory.recall(words);
  for (const { link, count } of linksByCount(known)) {
    options.add(link, [
      [`${kind}remembered`, count / acceptsOf(known)],
      [`${kind}remembered often`, Math.log1p(count) / 3],
    ]);
  }
  for (const { id, probability } of readingOf(knowledgeBase, words)?.meanings ?? []) {
    options.add(linkTo(id), [
      [`${kind}label`, 1],
      [`${kind}label share`, probability],
    ]);
  }
}

const MAX_LOOKALIKES = 12;

function addLookalikes(options: Options, words: string, resources: Resources): void {
  for (const [source, found] of Object.entries(lookalikesOf(words, resources))) {
    for (const { link, score, unmatched, surplus } of found.slice(0, MAX_LOOKALIKES)) {
      const isNumber = (stem: string) => /\d|^.$/.test(stem);
      options.add(link, [
        [`like ${source}`, score],
        [`very like ${source}`, score ** 4],
        [`likest ${source}`, Number(score === found[0].score)],
        [`all words in ${source}`, Number(unmatched.length === 0)],
        [`no other words in ${source}`, Number(surplus.length === 0)],
        [`other number in ${source}`, Number([...unmatched, ...surplus].some(isNumber))],
        ...unmatched.map((stem): Features[number] => [`without ${stem}`, 0.5]),
        ...surplus.map((stem): Features[number] => [`with ${stem}`, 0.5]),
      ]);
    }
  }
}

/** For each link, its label and its remembered term that are most like the words. */
function lookalikesOf(words: string, resources: Resources) {
  const { labelSearch, knowledgeBase } = resources;
  const { search, terms } = memorySearch(resources);
  const firstOfEach = (found: Lookalike[], linksOf: (value: number) => Link[]) => {
    const all = found.flatMap((lookalike) =>
      linksOf(lookalike.value).map((link) => ({ ...lookalike, link })),
    );
    // A later entry of a map replaces an earlier one, so the best of each link comes last.
    const byLink = new Map(all.toReversed().map((item) => [linkName(item.link), item]));
    return [...byLink.values()].sort((a, b) => b.score - a.score);
  };
  return {
    label: firstOfEach(labelSearch.find(words), (key) =>
      knowledgeBase.sensesOf(key).map(({ concept }) => linkTo(knowledgeBase.conceptAt(concept).id)),
    ),
    term: firstOfEach(search.find(words), (term) =>
      linksByCount(terms[term])
        .slice(0, 1)
        .map(({ link }) => link),
    ),
  };
}

const searches = new WeakMap<
  Memory,
  { size: number; search: PhraseSearch; terms: Recollection[] }
>();
/** Making the index anew at every decision would cost more the more is known. */
const GROWTH_BEFORE_REBUILD = 0.02;

function memorySearch({ memory, labelSearch }: Resources) {
  const known = searches.get(memory);
  if (known && Math.abs(memory.size - known.size) <= GROWTH_BEFORE_REBUILD * known.size) {
    return known;
  }
  const terms = [...memory.all()].filter(({ links }) => links.size > 0);
  const index = buildStemIndex(
    terms.map(({ words }, value) => ({ text: words, value, meanings: [] })),
  );
  const made = { size: memory.size, search: new PhraseSearch(index, labelSearch.index), terms };
  searches.set(memory, made);
  return made;
}

const MAX_PART_WORDS = 10;

/** A mention that is in no dictionary is often a known one with more words around it. */
function addParts(options: Options, phrase: string, resources: Resources): void {
  const words = wordsOf(phrase).slice(-MAX_PART_WORDS);
  let isLongest = true;
  for (let length = words.length - 1; length > 0; length--) {
    let isAnyFound = false;
    for (let from = 0; from + length <= words.length; from++) {
      const link = exactLink(
        phrase.slice(words[from].start, words[from + length - 1].end),
        resources,
      );
      if (link) {
        const side = from + length === words.length ? 'last' : 'other';
        options.add(link, [
          [`${side} part`, length / words.length],
          [`longest ${side} part`, Number(isLongest)],
        ]);
        isAnyFound = true;
      }
    }
    isLongest &&= !isAnyFound;
  }
}

function exactLink(words: string, { memory, knowledgeBase }: Resources): Link | undefined {
  const [best] = readingOf(knowledgeBase, words)?.meanings ?? [];
  return linksByCount(memory.recall(words)).at(0)?.link ?? (best && linkTo(best.id));
}

const MAX_UNFOLDINGS = 16;

function addLists(options: Options, phrase: string, resources: Resources): void {
  for (const unfolding of unfoldings(phrase).slice(0, MAX_UNFOLDINGS)) {
    const members = unfolding.map((pieces) => likeliestLink(spell(phrase, pieces), resources));
    const ids = [...new Set(members.flatMap((member) => linkedIds(member ?? {})))];
    if (ids.length > 1 && members.every((member) => member !== undefined)) {
      const worst = Math.min(...members.map(({ score }) => score));
      const used = ids.filter((id) => resources.memory.usesOf(linkTo(id)) > 0).length / ids.length;
      const shares = Number(unfolding.some((pieces) => pieces.length > 1));
      options.add(linkTo(...ids), [
        ['list', worst],
        ['exact list', worst ** 4],
        ['list of used', used],
        ['list that shares', shares * worst],
      ]);
    }
  }
}

function likeliestLink(
  words: string,
  resources: Resources,
): { link: Link; score: number } | undefined {
  const link = exactLink(words, resources);
  if (link) {
    return { link, score: 1 };
  }
  const { label, term } = lookalikesOf(words, resources);
  const [best] = [...term.slice(0, 1), ...label.slice(0, 1)].sort((a, b) => b.score - a.score);
  return best && { link: best.link, score: 0.95 * best.score };
}

/** The features of each option, and last those of choosing none. */
export function featuresOf(options: readonly LinkOption[]): Features[] {
  return [...options.map(({ features }) => [...features]), [['none', 1]]];
}

/** What is sound before any training. */
export const PRIOR: Features = [
  ['remembered', 4],
  ['label', 2],
  ['label share', 1],
  ['like label', 2],
  ['very like label', 2],
  ['very like term', 2],
  ['exact list', 4],
  ['elsewhere, inexact', 1],
  ['none', 2],
];
