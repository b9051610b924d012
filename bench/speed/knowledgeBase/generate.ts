// Makes a large ontology, and queries for it, from the words of real labels.
import path from 'node:path';
import { readSource } from '../../../src/kb/source';
import { seededRandom } from '../../../src/util/random';
import { MEDIC } from '../abstracts';

const REAL_VOCABULARIES = [MEDIC, 'mesh/mesh_id_label_mappings.tsv'];
const WORD = /\p{L}{3,}/gu;
const MAX_LABELS_OF_CONCEPT = 7;
const LABELS_IN_DEFINITION = 5;
/** Some labels belong to several concepts, as in any real vocabulary. */
const SHARED_LABELS = 0.02;

export interface Term {
  id: string;
  labels: string[];
  definition: string;
  parents: string[];
}

export const QUERY_KINDS = ['exact', 'prefix', 'infix', 'misspelt', 'id'] as const;

export interface Query {
  kind: (typeof QUERY_KINDS)[number];
  text: string;
  /** Of the term that the query was made from. */
  id: string;
}

export async function readRealLabels(data: string): Promise<string[]> {
  let labels: string[] = [];
  for (const file of REAL_VOCABULARIES) {
    const source = await readSource({ path: path.join(data, file) }, { report: () => undefined });
    labels = labels.concat(source.concepts.flatMap((each) => each.labels.map(({ text }) => text)));
  }
  return labels.filter((label) => /^[\p{L}\p{N} ,'()-]+$/u.test(label) && /\p{L}{3}/u.test(label));
}

function picker(random: () => number) {
  return <Item>(items: ArrayLike<Item>) => items[Math.floor(random() * items.length)];
}

/**
 * A name is a real label with about half of its words swapped, and a synonym is such a change of
 * the name. Lengths, punctuation and the frequencies of words thus stay as in the real labels.
 */
export function generateTerms(realLabels: string[], labelCount: number): Term[] {
  const random = seededRandom(1);
  const pick = picker(random);
  const words = realLabels.flatMap((label) => label.match(WORD) ?? []);
  const reword = (label: string) =>
    label.replace(WORD, (word) => (random() < 0.5 ? pick(words) : word));
  const used = new Set<string>();
  const unusedLike = (label: string) => {
    let changed = reword(label);
    while (used.has(changed)) {
      changed = `${pick(words)} ${changed}`;
    }
    used.add(changed);
    return changed;
  };

  const terms: Term[] = [];
  for (let left = labelCount; left > 0;) {
    const count = Math.min(left, 1 + Math.floor(random() * MAX_LABELS_OF_CONCEPT));
    const name = unusedLike(pick(realLabels));
    const labels = new Set([name]);
    while (labels.size < count) {
      const isShared = terms.length > 0 && random() < SHARED_LABELS;
      labels.add(isShared ? pick(pick(terms).labels) : unusedLike(name));
    }
    const phrases = Array.from({ length: LABELS_IN_DEFINITION }, () => pick(realLabels));
    const parentCount = Math.min(terms.length, random() < 0.2 ? 2 : 1);
    terms.push({
      id: `GEN:${String(terms.length + 1).padStart(7, '0')}`,
      labels: [...labels],
      definition: `${phrases.join(' with ').toLowerCase()}.`,
      parents: Array.from({ length: parentCount }, () => pick(terms).id),
    });
    left -= count;
  }
  return terms;
}

export function toObo(terms: Term[]): string {
  const stanzas = terms.map(({ id, labels: [name, ...synonyms], definition, parents }) => {
    const lines = [
      '[Term]',
      `id: ${id}`,
      `name: ${name}`,
      `def: "${definition}" []`,
      ...synonyms.map((synonym) => `synonym: "${synonym}" EXACT []`),
      ...parents.map((parent) => `is_a: ${parent}`),
    ];
    return lines.join('\n');
  });
  return `format-version: 1.4\n\n${stanzas.join('\n\n')}\n`;
}

/** The kinds take turns. Prefixes have every length from one letter on, as when a person types. */
export function generateQueries(terms: Pick<Term, 'id' | 'labels'>[], count: number): Query[] {
  const random = seededRandom(2);
  const pick = picker(random);
  const placeIn = (label: string) => Math.floor(random() * label.length);
  return Array.from({ length: count }, (_, index) => {
    const { id, labels } = pick(terms);
    const label = pick(labels);
    const place = placeIn(label);
    const texts = {
      exact: label,
      prefix: label.slice(0, place + 1),
      infix: label.slice(1 + place / 2, 1 + place / 2 + 12),
      misspelt: label.slice(0, place) + pick('aeinorst') + label.slice(place + 1),
      id,
    };
    const kind = QUERY_KINDS[index % QUERY_KINDS.length];
    return { kind, text: texts[kind], id };
  });
}
