// A seeded gold corpus, and a system's output with the errors that real linkers make.
import { writeFileSync } from 'node:fs';
import type { WritableFormat } from '../../src/formats/format';
import type { Document } from '../../src/model/document';
import { linkTo, type Mention } from '../../src/model/mention';
import { seededRandom } from '../../src/util/random';
import type { Span } from '../../src/text/span';

const CLUSTERS_PER_MENTION = 0.15;
const MENTIONS_PER_DOCUMENT = 20;
const CLASSES = ['Person', 'Organisation', 'Place'];
const SYLLABLES = 'ba ce di fo gu ha ke li mo nu pa re si to vu za'.split(' ');
const COMMON_WORDS = 4000;

/** The chance of each error, for each gold mention. */
const MISSED = 0.06;
const SPURIOUS = 0.06;
const SHIFTED = 0.04;
const WRONG_CLASS = 0.04;
/** These two chain the clusters into one large connected group, which is what makes CEAF hard. */
const TAKEN_FOR_NAMESAKE = 0.1;
const TAKEN_FOR_ANY = 0.1;
const SPLIT_OFF = 0.04;

export interface Corpora {
  gold: Document[];
  system: Document[];
}

export function generateCorpora(
  mentionCount: number,
  perDocument = MENTIONS_PER_DOCUMENT,
): Corpora {
  const random = seededRandom(mentionCount);
  const clusterCount = mentionCount * CLUSTERS_PER_MENTION;
  // Each cluster has one mention, and the rest go mostly to the popular ones.
  const clusters = Array.from({ length: mentionCount }, (_, index) => ({
    cluster: index < clusterCount ? index : byZipf(clusterCount, random),
    order: random(),
  }))
    .sort((a, b) => a.order - b.order)
    .map(({ cluster }) => cluster);

  const corpora: Corpora = { gold: [], system: [] };
  for (let from = 0; from < mentionCount; from += perDocument) {
    const gold: Mention[] = [];
    const system: Mention[] = [];
    let text = '';
    const append = (words: string): Span => {
      const start = text.length;
      text += `${words} `;
      return { start, end: start + words.length };
    };
    for (const cluster of clusters.slice(from, from + perDocument)) {
      const filler = Array.from({ length: 6 }, () => append(wordOf(byZipf(COMMON_WORDS, random))));
      const span = append(nameOf(cluster, random));
      gold.push(mentionOf(span, cluster));
      if (random() < SPURIOUS) {
        system.push(mentionOf(filler[0], byZipf(clusterCount, random), random()));
      }
      if (random() >= MISSED) {
        const start = random() < SHIFTED ? filler[5].start : span.start;
        const found = mentionOf({ ...span, start }, guess(cluster, clusterCount, random), random());
        system.push(random() < WRONG_CLASS ? { ...found, className: CLASSES[0] } : found);
      }
    }
    const document = { id: String(from), text: text.trimEnd(), sections: [] };
    corpora.gold.push({ ...document, mentions: gold });
    corpora.system.push({ ...document, mentions: system });
  }
  return corpora;
}

/** Gives the paths of the gold and of the system's output. */
export function writeSides(corpora: Corpora, format: WritableFormat, stem: string): string[] {
  return (['gold', 'system'] as const).map((side) => {
    const file = `${stem}-${side}${format.extension}`;
    const parts = corpora[side].map((document) => format.write(document, () => undefined));
    writeFileSync(file, parts.join(''));
    return file;
  });
}

function guess(cluster: number, clusterCount: number, random: () => number): number {
  if (random() < TAKEN_FOR_NAMESAKE) {
    return cluster ^ 1;
  }
  if (random() < TAKEN_FOR_ANY) {
    return random() < 0.5 ? byZipf(clusterCount, random) : Math.floor(random() * clusterCount);
  }
  return random() < SPLIT_OFF ? clusterCount + cluster : cluster;
}

/** A rank from 0, whose chance falls as 1 / rank. */
function byZipf(count: number, random: () => number): number {
  return Math.floor((count + 1) ** random()) - 1;
}

function wordOf(number: number): string {
  return number.toString(16).replace(/./g, (digit) => SYLLABLES[parseInt(digit, 16)]);
}

/** A full name, or the last name alone, which each cluster shares with one other. */
function nameOf(cluster: number, random: () => number): string {
  const capitalized = (word: string) => word[0].toUpperCase() + word.slice(1);
  const last = capitalized(wordOf(COMMON_WORDS + (cluster >> 1)));
  return random() < 0.3 ? last : `${capitalized(wordOf(256 + (cluster % 255)))} ${last}`;
}

/** Every fourth cluster is not in the knowledge base. */
function mentionOf(span: Span, cluster: number, confidence?: number): Mention {
  return {
    spans: [span],
    className: CLASSES[cluster % CLASSES.length],
    status: 'SELECTED',
    link: cluster % 4 === 3 ? { kind: 'nil', cluster: `NIL${cluster}` } : linkTo(`E${cluster}`),
    meanings: [],
    provenance: confidence === undefined ? undefined : { confidence: +confidence.toFixed(3) },
  };
}
