// The kinds of gold mention on which a system may do far worse than on the rest.
import { canonicalId } from '../../kb/idRules';
import { linkedIds } from '../../model/mention';
import { plainWords } from '../../text/runningText';
import { concatMap, groupBy, memoize } from '../../util/collections';
import { shorten } from '../../util/strings';
import { isDefinedAbbreviation } from '../causes/abbreviations';
import { isAbbreviation, isLowercased } from '../causes/wording';
import { documentsOf } from '../corpus';
import { addingSynonyms } from './actions';
import { hasGaps, innerMentions } from './structure';
import type { Fault, Item, Survey } from './survey';
import type { FindingAction } from './types';

/** The errors that a slice is tested for. */
export type Failure = Extract<Fault, 'missed' | 'mislinked'> | 'any';

export interface Slice {
  kind: string;
  /** A plural, which follows a number. */
  noun: string;
  members: Item[];
  failures: Failure[];
  /** Set if it may be mere chance that a word which always fails is in the slice. */
  isOfWords?: true;
  advice?: string;
  action?: (errors: Item[]) => FindingAction | undefined;
}

const ANY: Failure[] = ['missed', 'mislinked', 'any'];
/** For slices that boundary errors fall into by their nature, such as long mentions. */
const WHOLE_SPANS: Failure[] = ['missed', 'mislinked'];

/** Slices that name a reason for their errors. */
export function tellingSlices(survey: Survey): Slice[] {
  return [
    ...classSlices(survey),
    ...knowledgeBaseSlices(survey),
    ...(survey.hasSpans ? [...shapeSlices(survey), ...documentSlices(survey)] : []),
    ...trainingSlices(survey),
  ];
}

function classSlices({ targets }: Survey): Slice[] {
  const classes = groupBy(targets, ({ subject }) => subject.mention.className);
  return [...classes].flatMap(([className, members]): Slice[] => {
    if (className === undefined) {
      return [];
    }
    const other =
      classes.size === 2 ? [...classes.keys()].find((one) => one !== className) : undefined;
    const label = `Score only ${shorten(other ?? '')}`;
    const isAbsent = members.every(({ fault }) => fault);
    return [
      {
        kind: `class ${className}`,
        noun: `mentions of the class ${shorten(className)}`,
        members,
        failures: ANY,
        advice: isAbsent ? 'If it is not meant for this class, score the others alone.' : undefined,
        action: () =>
          isAbsent && other ? { kind: 'rescore', label, options: { className: other } } : undefined,
      },
    ];
  });
}

function knowledgeBaseSlices({ targets, concepts }: Survey): Slice[] {
  const covered = targets.filter(({ subject }) => concepts.covers(subject.mention.className));
  const having = (test: (id: string) => boolean) => {
    const passes = memoize(test);
    return covered.filter(({ subject }) => subject.ids.some(passes));
  };
  return [
    {
      kind: 'notInKnowledgeBase',
      noun: 'mentions whose gold concept is not in the knowledge base',
      members: having((id) => !concepts.get(id)),
      failures: ['any'],
      advice:
        'Use the release of the knowledge base that the gold was made with, or add the concepts.',
    },
    {
      kind: 'obsolete',
      noun: 'mentions whose gold concept is obsolete',
      members: having((id) => concepts.get(id)?.obsolete === true),
      failures: ['any'],
      advice: 'Link the gold to current concepts, or use the release that it was made with.',
    },
  ];
}

function shapeSlices({ targets, run }: Survey): Slice[] {
  const inner = innerMentions(run.sides.gold);
  const where = (test: (item: Item) => boolean) => targets.filter(test);
  return [
    {
      kind: 'gapped',
      noun: 'gapped mentions',
      members: where(({ subject }) => hasGaps(subject)),
      failures: ['any'],
    },
    {
      kind: 'composite',
      noun: 'mentions that have several concepts',
      members: where(({ subject }) => subject.ids.length > 1),
      failures: ['any'],
      advice: 'Split coordinations, and link each part.',
    },
    {
      kind: 'nested',
      noun: 'mentions that are nested in a longer one',
      members: where(({ subject }) => inner.has(subject)),
      failures: WHOLE_SPANS,
    },
  ];
}

/** Mentions that something else in their document explains. */
function documentSlices({ targets }: Survey): Slice[] {
  const repeats: Item[] = [];
  const shortNames: Item[] = [];
  for (const items of groupBy(targets, ({ subject }) => subject.document.id).values()) {
    const firsts = new Map<string, Item>();
    const parts = new Set<string>();
    for (const item of items) {
      const { term, subject } = item;
      const first = firsts.get(term);
      if (!first) {
        firsts.set(term, item);
        const words = term.includes(' ') ? term.split(' ') : [];
        words.forEach((word) => parts.add(`${word} ${subject.linkKey}`));
      } else if (first.fault !== 'missed') {
        repeats.push(item);
      }
      if (parts.size > 0 && !term.includes(' ') && parts.has(`${term} ${subject.linkKey}`)) {
        shortNames.push(item);
      }
    }
  }
  return [
    {
      kind: 'definedAbbreviations',
      noun: 'abbreviations that the text defines',
      members: targets.filter(({ subject, words }) =>
        isDefinedAbbreviation(subject.document, words),
      ),
      failures: WHOLE_SPANS,
      advice: 'Give each short form the concept of its long form, throughout the document.',
    },
    {
      kind: 'repeats',
      noun: 'repeats of words that it has found earlier in the document',
      members: repeats,
      failures: ['missed'],
      advice: 'Mark every occurrence, not only the first.',
    },
    {
      kind: 'shortNames',
      noun: 'one-word forms of a name that the document has given in full',
      members: shortNames,
      isOfWords: true,
      failures: WHOLE_SPANS,
      advice: 'Give a part of a name the concept of the full name before it.',
    },
  ];
}

function trainingSlices({ targets, training, termOf, run }: Survey): Slice[] {
  if (!training) {
    return [];
  }
  const documents = documentsOf(training);
  const terms = new Set(
    concatMap(documents, ({ text, mentions }) =>
      mentions.map(({ spans, quoted = '' }) =>
        termOf(text === undefined ? quoted : plainWords(text, spans)),
      ),
    ).filter(Boolean),
  );
  const written = new Set(concatMap(documents, ({ mentions }) => mentions.flatMap(linkedIds)));
  const ids = new Set(Array.from(written, (id) => canonicalId(id, run.sides.rules)));
  return [
    {
      kind: 'unseenWords',
      noun: 'mentions whose words were not seen in training',
      members: targets.filter(
        ({ words, term }) => words !== '' && terms.size > 0 && !terms.has(term),
      ),
      failures: ANY,
      advice: "It relies on memory. Add the knowledge base's names, or more varied training texts.",
    },
    {
      kind: 'unseenConcepts',
      noun: 'mentions whose concept was not seen in training',
      members: targets.filter(
        ({ subject }) => ids.size > 0 && subject.ids.some((id) => !ids.has(id)),
      ),
      failures: ANY,
      advice: 'Let it choose from the whole knowledge base, or annotate texts on other topics.',
    },
  ];
}

const SPELLINGS: [kind: string, noun: string, test: (words: string) => boolean, advice?: string][] =
  [
    ['abbreviations', 'abbreviations', isAbbreviation],
    [
      'lowerCase',
      'mentions in lower case',
      (words) => /\p{Ll}/u.test(words) && isLowercased(words),
    ],
    [
      'capitalised',
      'mentions that start with a capital',
      (words) => /^\p{Lu}/u.test(words),
      'Check whether it matches case too strictly.',
    ],
    ['severalWords', 'mentions of several words', (words) => /\s/.test(words)],
    ['long', 'mentions of three words or more', (words) => /\s\S+\s+\S/.test(words)],
    [
      'hyphens',
      'mentions with a hyphen',
      (words) => /\p{Pd}/u.test(words),
      'Check how it splits words.',
    ],
    ['digits', 'mentions with a digit', (words) => /\d/.test(words), 'Check how it splits words.'],
    [
      'nonAscii',
      'mentions with characters beyond ASCII',
      (words) => /[^\s -~]/.test(words),
      'Check its encoding, and how it treats accents.',
    ],
  ];

/** Slices by how the words are written. A few frequent words may explain their errors better. */
export function spellingSlices(survey: Survey): Slice[] {
  const { targets, concepts } = survey;
  const spellings = [...groupBy(targets, ({ words }) => words).values()].filter(
    ([{ words }]) => words,
  );
  const spelt = (test: (item: Item) => boolean) =>
    concatMap(spellings, (same) => (test(same[0]) ? same : []));
  const terms = new Set(spellings.map(([{ term }]) => term));
  const senses = concatMap(concepts.knowledgeBase ? spellings : [], (same) => [
    ...groupBy(same, ({ subject }) => subject.linkKey).values(),
  ]);
  const meaning = (test: (item: Item) => boolean) =>
    concatMap(senses, (same) => (test(same[0]) ? same : []));
  const isUnlisted = ({ words, subject }: Item) =>
    concepts.of(subject) !== undefined && !concepts.isLabel(words, subject.ids);
  const slices: Slice[] = [
    ...SPELLINGS.map(([kind, noun, test, advice]) => ({
      kind,
      noun,
      members: spelt(({ words }) => test(words)),
      failures: WHOLE_SPANS,
      advice,
    })),
    {
      kind: 'plurals',
      noun: 'plurals',
      members: spelt(
        ({ term, subject }) =>
          term.endsWith('s') &&
          (terms.has(term.slice(0, -1)) || concepts.isLabel(term.slice(0, -1), subject.ids)),
      ),
      failures: WHOLE_SPANS,
      advice: 'Match word forms, or stems.',
    },
    {
      kind: 'wordForms',
      noun: 'mentions that are another form of a name in the knowledge base',
      members: meaning(
        ({ words, subject }) => concepts.labelLike(words, subject.ids) !== undefined,
      ),
      failures: WHOLE_SPANS,
      advice: 'Match adjectives and other derived forms, or add the commonest as synonyms.',
      action: (errors) => addingSynonyms(errors, survey),
    },
    {
      kind: 'unlistedNames',
      noun: 'mentions whose words are not a name of their concept in the knowledge base',
      members: meaning(isUnlisted),
      failures: WHOLE_SPANS,
      advice: 'Add the commonest as synonyms, or match names more loosely.',
      action: (errors) => addingSynonyms(errors, survey),
    },
  ];
  return slices.map((slice) => ({ ...slice, isOfWords: true }));
}
