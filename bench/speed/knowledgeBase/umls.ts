// Generates a stand-in for the UMLS Metathesaurus, which needs a licence, in its exact layout.
import { closeSync, mkdirSync, openSync, writeSync } from 'node:fs';
import path from 'node:path';
import { seededRandom } from '../../../src/util/random';

const WORD = /\p{L}{3,}/gu;
/** 15 million labels on 3.5 million concepts. Most have one or two, and a few have dozens. */
const LABELS_OF_CONCEPT = 15 / 3.5;
const MAX_LABELS_OF_CONCEPT = 200;
/** The share of words that are made up, and for each label, how many such words there are. */
const RARE_WORDS = 0.15;
const RARE_WORDS_PER_LABEL = 0.1;
/** The share of synonyms that another concept has too, and of those that are abbreviations. */
const SHARED_LABELS = 0.02;
const ABBREVIATIONS = 0.03;
const REMEMBERED_LABELS = 50_000;
/** The shares of concepts with a definition, a parent and a second parent. */
const [DEFINED, WITH_PARENT, WITH_TWO_PARENTS] = [0.1, 0.45, 0.15];

const SOURCES = ['MSH', 'SNOMEDCT_US', 'NCI', 'NCBI', 'MEDCIN', 'LNC', 'RXNORM', 'ICD10PCS'];
const TYPES = [
  'T047|B2.2.1.2.1|Disease or Syndrome',
  'T109|A1.4.1.2.1|Organic Chemical',
  'T033|A2.2|Finding',
  'T061|B1.3.1.3|Therapeutic or Preventive Procedure',
  'T204|A1.1.3|Eukaryote',
  'T007|A1.1.2|Bacterium',
];

export interface GeneratedConcept {
  id: string;
  labels: string[];
}

/**
 * Writes MRCONSO.RRF with `labelCount` rows, and MRSTY, MRDEF and MRREL beside it. Returns a sample
 * of about `sampleSize` concepts, to make queries and texts from.
 */
export function writeUmls(
  realLabels: string[],
  folder: string,
  labelCount: number,
  sampleSize = 1000,
): GeneratedConcept[] {
  mkdirSync(folder, { recursive: true });
  const files = ['MRCONSO', 'MRSTY', 'MRDEF', 'MRREL'].map((name) => new RrfFile(folder, name));
  const [conso, sty, def, rel] = files;
  const random = seededRandom(1);
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const labelsOf = labelMaker(realLabels, labelCount, random);
  const sample: GeneratedConcept[] = [];
  for (let number = 1, atom = 0; atom < labelCount; number++) {
    const id = serial('C', number);
    const labels = labelsOf(Math.min(labelCount - atom, countOfLabels(random())));
    const [source, firstAtom] = [pick(SOURCES), serial('A', atom + 1)];
    labels.forEach((label, index) => {
      const [status, sab, type] = index === 0 ? ['P', source, 'PT'] : ['S', pick(SOURCES), 'SY'];
      const [lui, sui, aui] = ['L', 'S', 'A'].map((letter) => serial(letter, atom + index + 1));
      conso.add(
        `${id}|ENG|${status}|${lui}|PF|${sui}|Y|${aui}||${number}||${sab}|${type}|${number}|${label}|0|N|256|`,
      );
    });
    atom += labels.length;
    sty.add(`${id}|${pick(TYPES)}|${serial('AT', number)}|256|`);
    if (random() < DEFINED) {
      const text = Array.from({ length: 7 }, () => pick(realLabels))
        .join(' with ')
        .toLowerCase();
      def.add(`${id}|${firstAtom}|${serial('AT', number)}||${source}|${text}.|N||`);
    }
    const draw = random();
    for (const share of number > 1 ? [WITH_PARENT, WITH_TWO_PARENTS] : []) {
      // Parents come from the first fifth, as most concepts are leaves. Only PAR rows are read.
      const other = serial('C', 1 + Math.floor((random() * (number - 1)) / 5));
      for (const relation of draw < share ? ['PAR', 'RB', 'RO', 'SY'] : []) {
        rel.add(
          `${id}|${firstAtom}|AUI|${relation}|${other}|A0000001|AUI||${serial('R', atom)}||${source}|${source}||N|N||`,
        );
      }
    }
    if (random() < (sampleSize * LABELS_OF_CONCEPT) / labelCount) {
      sample.push({ id, labels });
    }
  }
  files.forEach((file) => file.close());
  return sample;
}

function serial(letters: string, number: number): string {
  return letters + String(number).padStart(7, '0');
}

/** A Pareto distribution, whose scale is fitted to give `LABELS_OF_CONCEPT` on average. */
function countOfLabels(random: number): number {
  const beyondFirst = 3.92 * ((1 - random) ** -0.5 - 1);
  return Math.min(MAX_LABELS_OF_CONCEPT, 1 + Math.floor(beyondFirst));
}

/**
 * A name is a real label with about half of its words swapped, and a synonym is such a change of the
 * name. Rare words are joined from the halves of two real ones.
 */
function labelMaker(realLabels: string[], labelCount: number, random: () => number) {
  const pick = <Item>(items: Item[]) => items[Math.floor(random() * items.length)];
  const words = realLabels.flatMap((label) => label.match(WORD) ?? []);
  const distinct = [...new Set(words.map((word) => word.toLowerCase()))];
  const rare = Array.from({ length: Math.ceil(RARE_WORDS_PER_LABEL * labelCount) }, () => {
    return pick(distinct).slice(0, 5) + pick(distinct).slice(-5);
  });
  const anyWord = () => pick(random() < 2 * RARE_WORDS ? rare : words);
  const reword = (label: string) =>
    label.replace(WORD, (word) => (random() < 0.5 ? anyWord() : word));
  const remembered: string[] = [];
  const synonymOf = (name: string) => {
    const draw = random();
    if (draw < SHARED_LABELS && remembered.length > 0) {
      return pick(remembered);
    }
    const initials = name.match(WORD)?.map((word) => word[0].toUpperCase()) ?? [];
    const isShort = draw > 1 - ABBREVIATIONS && initials.length > 2;
    return isShort ? initials.join('') : `${reword(name)}${draw < 0.5 ? '' : ` ${anyWord()}`}`;
  };
  return (count: number): string[] => {
    // The rare word keeps two concepts from having the same name by chance.
    const name = `${reword(pick(realLabels))} ${pick(rare)}`;
    const labels = new Set([name]);
    while (labels.size < count) {
      labels.add(synonymOf(name));
    }
    const isFull = remembered.length >= REMEMBERED_LABELS;
    remembered[isFull ? Math.floor(random() * REMEMBERED_LABELS) : remembered.length] = name;
    return [...labels];
  };
}

class RrfFile {
  private readonly handle: number;
  private rows: string[] = [];

  constructor(folder: string, name: string) {
    this.handle = openSync(path.join(folder, `${name}.RRF`), 'w');
  }

  add(row: string): void {
    if (this.rows.push(`${row}\n`) === 5000) {
      this.flush();
    }
  }

  close(): void {
    this.flush();
    closeSync(this.handle);
  }

  private flush(): void {
    writeSync(this.handle, this.rows.join(''));
    this.rows = [];
  }
}
