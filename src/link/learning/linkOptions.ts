import { linkedIds, linkTo, type Link } from '../../model/mention';
import { quote } from '../../text/span';
import { wordsOf } from '../../text/words';
import { interpretWords } from '../candidates';
import { expansionsOf, joinPieces } from '../coordinations';
import { GUESS } from '../strategies/selection';
import { type Draft, type Resources, type Work } from '../work';
import type { Features } from './choice';
import { LinkContext } from './linkContext';
import { acceptsOf, linkName, linksByCount } from './memory';
import { similarLinksOf } from './similarLinks';

/** A candidate link for a mention, with the ranker's features. */
export interface LinkOption {
  link: Link;
  features: Map<string, number>;
}

/** The link with its ids in order, so that equal links have the same `linkName`. */
export function sortedLink(link: Link): Link {
  return link.kind === 'concepts' ? linkTo(...link.ids.toSorted()) : link;
}

/** Collects the options for one text. If a feature is added twice, the greater value is kept. */
class Options {
  readonly byName = new Map<string, LinkOption>();

  add(link: Link, features: Features): void {
    const sorted = sortedLink(link);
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

/** Generates the link options of each draft. Drafts with the same text and link share one array. */
export function optionsOfDrafts(work: Work, resources: Resources): LinkOption[][] {
  const context = new LinkContext(work, resources);
  const known = new Map<string, LinkOption[]>();
  return work.drafts.map((draft) => {
    const written = quote(work.text, draft.spans);
    const key = [written, draft.words, draft.provenance?.strategy, ...linkedIds(draft)].join('\n');
    let options = known.get(key);
    if (!options) {
      options = optionsOf(draft, written, context, resources);
      known.set(key, options);
    }
    return options;
  });
}

/** After so many decisions on a term, similar terms add nothing but time. */
const WELL_KNOWN = 5;
const INNER_HYPHEN = /(?<=\p{L})-(?=\p{L})/gu;

function optionsOf(
  draft: Draft,
  written: string,
  context: LinkContext,
  resources: Resources,
): LinkOption[] {
  const options = new Options();
  addExact(options, draft.words, resources, '');
  const isLabel = [...options.byName.values()].some(({ features }) => features.has('label'));
  if (written !== draft.words) {
    addExact(options, written, resources, 'abbreviation ');
  }
  const known = resources.memory.recall(draft.words);
  if (acceptsOf(known) + (known?.rejections ?? 0) < WELL_KNOWN) {
    // "non-polyposis" is often written as one word.
    for (const spelling of new Set([draft.words, draft.words.replace(INNER_HYPHEN, '')])) {
      addApproximateMatches(options, spelling, resources);
    }
    addParts(options, draft.words, resources);
  }
  addLists(options, draft.words, resources);
  if (!draft.hits) {
    draft.meanings.forEach(({ id, probability }) =>
      options.add(linkTo(id), [['candidate', probability]]),
    );
  }
  if (draft.link) {
    const strategy = draft.provenance?.strategy;
    const isSure = strategy !== GUESS && !draft.hits;
    // Such a link lacks the weight of a label, and would have to share with every similar one.
    const isIndirect = isSure && strategy !== 'memory' && !isLabel;
    options.add(draft.link, [
      ['suggested', Number(isSure)],
      ['suggested indirectly', Number(isIndirect)],
      [`found as ${draft.provenance?.matcher}`, Number(isIndirect)],
      [`by ${strategy}`, 1],
    ]);
  }
  const featuresOfLink = context.featuresFor(draft.words);
  for (const { link, features } of options.byName.values()) {
    const isExact = features.has('remembered') || features.has('label');
    options.add(link, featuresOfLink(link, isExact));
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
  for (const { id, probability } of interpretWords(knowledgeBase, words)?.meanings ?? []) {
    options.add(linkTo(id), [
      [`${kind}label`, 1],
      [`${kind}label share`, probability],
    ]);
  }
}

const MAX_APPROXIMATE_MATCHES = 12;

function addApproximateMatches(options: Options, words: string, resources: Resources): void {
  for (const [source, found] of Object.entries(similarLinksOf(words, resources))) {
    for (const { link, score, unmatched, surplus } of found.slice(0, MAX_APPROXIMATE_MATCHES)) {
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

const MAX_PART_WORDS = 10;

/** Adds the links of subphrases, since an unknown mention is often a known term with modifiers. */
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
  const [best] = interpretWords(knowledgeBase, words)?.meanings ?? [];
  return linksByCount(memory.recall(words)).at(0)?.link ?? (best && linkTo(best.id));
}

const MAX_EXPANSIONS = 16;

function addLists(options: Options, phrase: string, resources: Resources): void {
  for (const expansion of expansionsOf(phrase).slice(0, MAX_EXPANSIONS)) {
    const members = expansion.map((pieces) => likeliestLink(joinPieces(phrase, pieces), resources));
    const ids = [...new Set(members.flatMap((member) => linkedIds(member ?? {})))];
    if (ids.length > 1 && members.every((member) => member !== undefined)) {
      const worst = Math.min(...members.map(({ score }) => score));
      const used = ids.filter((id) => resources.memory.usesOf(linkTo(id)) > 0).length / ids.length;
      const shares = Number(expansion.some((pieces) => pieces.length > 1));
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
  const { label, term } = similarLinksOf(words, resources);
  const [best] = [...term.slice(0, 1), ...label.slice(0, 1)].sort((a, b) => b.score - a.score);
  return best && { link: best.link, score: 0.95 * best.score };
}

/** The feature vectors of the options, followed by one for choosing none of them. */
export function featuresOf(options: readonly LinkOption[]): Features[] {
  return [...options.map(({ features }) => [...features]), [['none', 1]]];
}

/** Hand-set initial weights, which give a reasonable ranking before training. */
export const RANKER_PRIOR: Features = [
  ['suggested', 3],
  ['suggested indirectly', 2],
  ['candidate', 1],
  ['remembered', 2.5],
  ['label', 2],
  ['label share', 1],
  ['like label', 2],
  ['very like label', 2],
  ['very like term', 2],
  ['exact list', 4],
  ['elsewhere, inexact', 1],
  ['none', 2],
];
