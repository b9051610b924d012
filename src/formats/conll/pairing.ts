// Aligns a system's CoNLL documents with the gold by token position. CoNLL scorers compare line by
// line, so a system file may lack document ids and boundaries (HIPE runs) or even words
// (coreference responses).
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { countLeading, extent, type Span } from '../../text/span';
import { counted } from '../../util/strings';
import { holdsForMost } from './layout';

interface Word extends Span {
  text: string;
  document: Document;
}

type Warn = (message: string) => void;

const OTHER_WORDS = "some tokens differ from the gold's; they are paired by position";

/**
 * Returns the system's documents, with those from CoNLL files moved onto the gold's ids and texts.
 * Documents with the same id need the same number of tokens. The remaining documents are matched as
 * one sequence of tokens. Documents that cannot be paired are returned unchanged.
 */
export function pairByTokens(gold: Document[], system: Document[], report: Warn): Document[] {
  const warnings = new Set<string>();
  const warn = (message: string) => warnings.add(message);
  const goldById = new Map(gold.map((document) => [document.id, document]));
  const systemIds = new Set(system.map(({ id }) => id));
  const hasUnknownId = (document: Document) => isConll(document) && !goldById.has(document.id);
  const named = system
    .filter((document) => !hasUnknownId(document))
    .map((document) => pairById(document, goldById.get(document.id), warn));
  const unclaimed = gold.filter(({ id }) => !systemIds.has(id));
  const others = pairByPosition(system.filter(hasUnknownId), unclaimed, warn);
  warnings.forEach((message) => report(message));
  return [...named, ...others];
}

function isConll({ metadata }: Document): boolean {
  return metadata?.conll !== undefined;
}

function pairById(own: Document, partner: Document | undefined, warn: Warn): Document {
  if (!partner || !isConll(own) || own.text === partner.text) {
    return own;
  }
  const [from, to] = [wordsOf(own), wordsOf(partner)];
  if (from.length !== to.length) {
    return own;
  }
  if (agreementsOf(from, to).includes(false)) {
    warn(OTHER_WORDS);
  }
  return moveMentions([own], [partner], from, to)[0];
}

function pairByPosition(own: Document[], partners: Document[], warn: Warn): Document[] {
  if (own.length === 0 || partners.length === 0) {
    return own;
  }
  const [from, to] = [own.flatMap(wordsOf), partners.flatMap(wordsOf)];
  if (from.length !== to.length) {
    const counts = `${counted(from.length, 'token')} against ${counted(to.length, 'token')}`;
    warn(`documents without the gold's ids cannot be paired by position: ${counts} in the gold`);
    return own;
  }
  const agreements = agreementsOf(from, to);
  if (!holdsForMost(agreements, Boolean)) {
    return own;
  }
  if (agreements.includes(false)) {
    warn(OTHER_WORDS);
  }
  return moveMentions(own, partners, from, to);
}

function agreementsOf(from: Word[], to: Word[]): boolean[] {
  return from.map(({ text }, index) => text === to[index].text);
}

function wordsOf(document: Document): Word[] {
  return Array.from(document.text?.matchAll(/\S+/g) ?? [], ({ 0: text, index }) => ({
    text,
    document,
    start: index,
    end: index + text.length,
  }));
}

/**
 * Returns copies of the gold documents with the system's mentions. `from` and `to` have equal
 * length.
 */
function moveMentions(own: Document[], partners: Document[], from: Word[], to: Word[]): Document[] {
  const source = { annotationPath: own[0].source?.annotationPath };
  const copies = new Map<Document, Document>(
    partners.map((partner) => {
      const { id, text, sections, sentences } = partner;
      return [partner, { id, text, sections, sentences, mentions: [], source }];
    }),
  );
  let before = 0;
  for (const document of own) {
    const words = wordsOf(document);
    for (const mention of document.mentions) {
      const { start, end } = extent(mention.spans);
      const first = before + countLeading(words.length, (index) => words[index].end <= start);
      const after = before + countLeading(words.length, (index) => words[index].start < end);
      const pieces = piecesOf(mention, from.slice(first, after), to.slice(first, after));
      for (const [partner, span] of pieces) {
        copies.get(partner)?.mentions.push({ ...mention, spans: [span] });
      }
    }
    before += words.length;
  }
  return [...copies.values()];
}

/** Splits a mention that crosses the end of a gold document into one piece for each document. */
function piecesOf(mention: Mention, from: Word[], to: Word[]): Map<Document, Span> {
  const whole = extent(mention.spans);
  const pieces = new Map<Document, Span>();
  for (const [index, word] of to.entries()) {
    const own = from[index];
    // If offsets join tokens without a space, a mention may cover only part of a word.
    const isSame = own.text === word.text;
    const start = word.start + (isSame ? Math.max(0, whole.start - own.start) : 0);
    const end = word.end - (isSame ? Math.max(0, own.end - whole.end) : 0);
    pieces.set(word.document, { start: pieces.get(word.document)?.start ?? start, end });
  }
  return pieces;
}
