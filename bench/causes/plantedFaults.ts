// Plants known faults in a copy of the gold, to see whether each comes back as a finding.
import { collectCorpus } from '../../src/evaluate/corpus';
import { evaluate } from '../../src/evaluate/evaluate';
import type { Finding } from '../../src/evaluate/findings/types';
import type { KnowledgeBase } from '../../src/kb/knowledgeBase';
import type { Document } from '../../src/model/document';
import { linkedIds, linkTo, type Mention } from '../../src/model/mention';
import { quote } from '../../src/text/span';
import { groupBy } from '../../src/util/collections';
import { seededRandom } from '../../src/util/random';

interface Site {
  mention: Mention;
  words: string;
  text: string;
  knowledgeBase: KnowledgeBase;
  /** The twelve commonest mentions in lower case. */
  commonWords: Set<string>;
  /** The concept of a random gold mention. */
  otherId: () => string;
  random: () => number;
}

/** Returns the spoilt mention, null to leave it out, or undefined if the fault is not made here. */
type Spoil = (site: Site) => Mention | null | undefined;

/** Each is named after the kind of finding that should report it. */
export const FAULTS = {
  missedWords: ({ words, commonWords }) =>
    commonWords.has(words.toLowerCase()) ? null : undefined,
  definedAbbreviations: ({ words, text }) => {
    const short = /^([A-Z][A-Z\d-]{1,6})s?$/.exec(words)?.[1];
    return short && [`(${short})`, `(${short}s)`].some((form) => text.includes(form))
      ? null
      : undefined;
  },
  parent: ({ mention, knowledgeBase, random }) => {
    const ids = linkedIds(mention);
    const parent = ids.length === 1 ? knowledgeBase.find(ids[0])?.parents.at(0) : undefined;
    return parent && knowledgeBase.find(parent) && random() < 0.06
      ? { ...mention, link: linkTo(parent) }
      : undefined;
  },
  dropsLeading: ({ mention, words, random }) => {
    const first = /^\p{L}+ (?=\p{L})/u.exec(words);
    const [{ start, end }, ...more] = mention.spans;
    return first && more.length === 0 && random() < 0.2
      ? { ...mention, spans: [{ start: start + first[0].length, end }] }
      : undefined;
  },
  secondCandidate: ({ mention, otherId, random }) => {
    const ids = [otherId(), ...linkedIds(mention)];
    const meanings = ids.map((id, index) => ({ id, probability: 0.6 - index * 0.2 }));
    return ids.length === 2 && ids[0] !== ids[1] && random() < 0.04
      ? { ...mention, link: linkTo(ids[0]), meanings }
      : undefined;
  },
} satisfies Record<string, Spoil>;

export type FaultName = keyof typeof FAULTS;
export const FAULT_NAMES = Object.keys(FAULTS) as FaultName[];

const wordsOf = ({ text = '' }: Document, { spans }: Mention) => quote(text, spans);

function commonWordsOf(gold: Document[]): Set<string> {
  const all = gold.flatMap((document) => document.mentions.map((one) => wordsOf(document, one)));
  const groups = groupBy(
    all.filter((words) => /^[a-z]+$/.test(words)),
    (words) => words,
  );
  const ranked = [...groups.values()].sort((a, b) => b.length - a.length);
  return new Set(ranked.slice(0, 12).map(([words]) => words));
}

function idPicker(gold: Document[], random: () => number): () => string {
  const ids = gold.flatMap(({ mentions }) => mentions.flatMap(linkedIds));
  return () => ids[Math.floor(random() * ids.length)];
}

/** Gives each mention the first of the faults that strikes it, and counts them. */
export function plantFaults(
  gold: Document[],
  names: FaultName[],
  knowledgeBase: KnowledgeBase,
  seed: number,
) {
  const random = seededRandom(seed);
  const shared = {
    knowledgeBase,
    random,
    commonWords: commonWordsOf(gold),
    otherId: idPicker(gold, random),
  };
  const counts = new Map(names.map((name) => [name, 0]));
  const spoil = (document: Document, mention: Mention): Mention[] => {
    const site = {
      ...shared,
      mention,
      words: wordsOf(document, mention),
      text: document.text ?? '',
    };
    for (const name of linkedIds(mention).length > 0 ? names : []) {
      const spoilt = FAULTS[name](site);
      if (spoilt !== undefined) {
        counts.set(name, (counts.get(name) ?? 0) + 1);
        return spoilt ? [spoilt] : [];
      }
    }
    return [mention];
  };
  const output = gold.map((document) => ({
    ...document,
    mentions: document.mentions.flatMap((mention) => spoil(document, mention)),
  }));
  return { output, counts };
}

/** Misses a tenth of the mentions, links a tenth anywhere, and marks about as many random words. */
export function withRandomErrors(gold: Document[], seed: number): Document[] {
  const random = seededRandom(seed);
  const otherId = idPicker(gold, random);
  return gold.map((document) => {
    const { text = '', mentions } = document;
    const words = [...text.matchAll(/\p{L}+/gu)];
    const extras = mentions
      .filter(() => words.length > 0 && random() < 0.1)
      .map((mention) => {
        const { 0: word, index: start } = words[Math.floor(random() * words.length)];
        return {
          ...mention,
          spans: [{ start, end: start + word.length }],
          link: linkTo(otherId()),
        };
      });
    const kept = mentions
      .filter(() => random() >= 0.1)
      .map((mention) => (random() < 0.1 ? { ...mention, link: linkTo(otherId()) } : mention));
    return { ...document, mentions: [...kept, ...extras] };
  });
}

export async function findingsFor(
  gold: Document[],
  output: Document[],
  knowledgeBase?: KnowledgeBase,
): Promise<Finding[]> {
  const [ofGold, ofSystem] = await Promise.all(
    [gold, output].map((side) => collectCorpus('', side)),
  );
  const report = evaluate(ofGold, [ofSystem], {
    knowledgeBase,
    measures: [],
    details: ['findings'],
  });
  return report.systems[0].findings ?? [];
}

/** The count of the finding that reports a fault, or 0. */
export function countOf(findings: Finding[], name: FaultName): number {
  return findings.find(({ kind }) => kind.split(' ')[0] === name)?.count ?? 0;
}

/** For each fault, "found of planted" when it is alone and when all are planted together. */
export async function findPlantedFaults(
  gold: Document[],
  knowledgeBase: KnowledgeBase,
  seed: number,
) {
  const run = async (names: FaultName[]) => {
    const { output, counts } = plantFaults(gold, names, knowledgeBase, seed);
    const findings = await findingsFor(gold, output, knowledgeBase);
    return (name: FaultName) => `${countOf(findings, name)} of ${counts.get(name)}`;
  };
  const together = await run(FAULT_NAMES);
  const rows = [];
  for (const fault of FAULT_NAMES) {
    rows.push({ fault, alone: (await run([fault]))(fault), together: together(fault) });
  }
  return rows;
}
