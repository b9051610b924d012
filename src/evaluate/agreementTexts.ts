import { canonicalIds, type IdRules } from '../kb/idRules';
import { type Document, withText } from '../model/document';
import { linkedIds, type Mention } from '../model/mention';
import { groupBy } from '../text/collections';
import { extent, spansKey } from '../text/span';
import { compareText, counted } from '../text/strings';
import type { Notice } from './report';

export interface Annotator {
  /** No other annotator has it. */
  name: string;
  /** Those that they worked on, with only the mentions that count. An id may come twice. */
  documents: Document[];
}

/** What one annotator says about one span. */
export interface Mark {
  annotator: string;
  mention: Mention;
  /** Canonical and sorted. None for NIL and for no link. */
  ids: string[];
}

/** A document that at least two annotators have worked on. */
export interface SharedText extends Pick<Document, 'id' | 'text' | 'metadata'> {
  /** Their names, sorted. */
  annotators: string[];
  marks: Mark[];
}

interface Copy extends Document {
  annotator: string;
}

/** Lays the annotators' copies of each document side by side, and says which had to be left out. */
export function shareTexts(annotators: Annotator[], rules: IdRules) {
  const all = annotators
    .flatMap(({ name, documents }) => documents.map((copy) => ({ ...copy, annotator: name })))
    .sort((a, b) => compareText(a.id, b.id) || compareText(a.annotator, b.annotator));
  const texts: SharedText[] = [];
  const alone: Copy[] = [];
  const notices: Notice[] = [];
  for (const [id, copies] of groupBy(all, (copy) => copy.id)) {
    const names = [...new Set(copies.map(({ annotator }) => annotator))];
    const fault = textFault(copies);
    if (names.length < 2) {
      alone.push(copies[0]);
    } else if (fault) {
      notices.push({ severity: 'warning', message: `${id} is left out: ${fault}.` });
    } else {
      const { text, metadata } = copies.find(hasText) ?? copies[0];
      const marks = copies.flatMap((copy) => marksOf(copy, text, rules));
      texts.push({ id, text, metadata, annotators: names, marks });
    }
  }
  for (const [name, copies] of groupBy(alone, ({ annotator }) => annotator)) {
    const message = `Only ${name} has worked on ${documentList(copies)}: not compared.`;
    notices.push({ severity: 'info', message });
  }
  return { texts, notices };
}

/** "4 documents (a, b, c, …)". */
export function documentList(documents: { id: string }[]): string {
  const ids = documents.slice(0, 4).map(({ id }, index) => (index < 3 ? id : '…'));
  return `${counted(documents.length, 'document')} (${ids.join(', ')})`;
}

/** Whether an offset means the same words in both. Formats differ in the space after a title. */
export function isSameText(a: string, b: string): boolean {
  return a === b || plainSpaces(a) === plainSpaces(b);
}

export function marksBySpan(marks: Mark[]): Mark[][] {
  return [...groupBy(marks, ({ mention }) => spansKey(mention.spans)).values()];
}

/** A rejection records that there is no mention. */
export function isMention({ mention }: Mark): boolean {
  return mention.status !== 'REJECTED';
}

export function isUnsure({ mention }: Mark): boolean {
  return mention.status === 'NOT_SURE';
}

function plainSpaces(text: string): string {
  return text.replace(/\s/g, ' ').trimEnd();
}

function hasText(copy: Copy): copy is Copy & { text: string } {
  return copy.text !== undefined;
}

/** Why the copies' offsets cannot be compared, if they cannot. */
function textFault(copies: Copy[]): string | undefined {
  const [first, ...others] = copies.filter(hasText);
  if (!first) {
    return undefined;
  }
  const other = others.find(({ text }) => !isSameText(text, first.text));
  if (other) {
    const line = firstDifferingLine(first.text, other.text);
    return `the texts of ${first.annotator} and ${other.annotator} differ, first on line ${line}`;
  }
  const length = Array.from(first.text).length;
  const beyond = copies.find(
    (copy) => !hasText(copy) && copy.mentions.some(({ spans }) => extent(spans).end > length),
  );
  return beyond && `${beyond.annotator} has a mention beyond the end of ${first.annotator}'s text`;
}

function firstDifferingLine(a: string, b: string): number {
  const [plainA, plainB] = [plainSpaces(a), plainSpaces(b)];
  let offset = 0;
  while (offset < plainA.length && plainA[offset] === plainB[offset]) {
    offset++;
  }
  return a.slice(0, offset).split('\n').length;
}

function marksOf(copy: Copy, text: string | undefined, rules: IdRules): Mark[] {
  const { mentions } = text === undefined || hasText(copy) ? copy : withText(copy, text);
  return mentions.map((mention) => {
    return { annotator: copy.annotator, mention, ids: canonicalIds(linkedIds(mention), rules) };
  });
}
