// Pairs a model's answers with the gold's texts. An answer may have no id and no text, and may be
// about one sentence of a document.
import { placePending } from '../../formats/modelOutput/place';
import type { TextPlacer } from '../../formats/textPlacer';
import type { Document } from '../../model/document';
import { isPlaced, type Mention } from '../../model/mention';
import { shiftSpan } from '../../text/edits';
import type { Span } from '../../text/span';
import { keyOf } from '../../text/words';
import { groupBy, memoize } from '../../util/collections';
import { InputError } from '../../util/problems';
import { counted, isSameText } from '../../util/strings';

/** What an answer is about: a document, or a part of its text. */
export interface Target {
  document: Document;
  part?: Span;
}

export interface References {
  /** The gold's documents, one for each id, in the order of its files. */
  gold: Document[];
  /** The texts that the user gave apart from the gold, in their order. */
  texts: Document[];
}

interface Listener {
  file: string;
  warn: (message: string) => void;
}

/** How many documents after the last match are searched for a sentence. */
const SEARCHED_DOCUMENTS = 20;

/**
 * Returns each answer's target, if it has one. Answers that `isNamed` have their target's id already.
 * The others pair by text, or else by order.
 */
export function targetsOf(
  answers: Document[],
  isNamed: (answer: Document) => boolean,
  references: References,
  listener: Listener,
): (Target | undefined)[] {
  const byId = new Map([...references.texts, ...references.gold].map((each) => [each.id, each]));
  const parts = new PartFinder([...byId.values()]);
  const named = answers.map((answer) => {
    const document = isNamed(answer) ? byId.get(answer.id) : undefined;
    return document && { document, part: parts.within(document, answer.text) };
  });
  if (named.some(Boolean)) {
    return named;
  }
  const byText = answers.map(({ text }) => (text === undefined ? undefined : parts.anywhere(text)));
  const byOrder = byText.every(Boolean)
    ? undefined
    : pairByOrder(answers, byText, references, listener);
  if (byOrder) {
    return byOrder;
  }
  const found = byText.filter((target) => target !== undefined);
  if (found.length > 0) {
    const how = found.some(({ part }) => part)
      ? 'by their text with parts of its documents'
      : 'by equal text';
    listener.warn(
      `no document has an id of the gold; ${counted(found.length, 'is', 'are')} paired ${how}`,
    );
  } else if (answers.every(({ source, text }) => source?.hasMadeUpId && text === undefined)) {
    const message =
      `its documents have no id and no text, and cannot be paired by order: it has ${answers.length}, ` +
      `and the gold ${references.gold.length}. Give each record the "id" or the "text" of its document`;
    throw new InputError(listener.file, undefined, message);
  }
  return byText;
}

const squeezed = (text: string) => text.replace(/\s/g, '');

function textOf({ document: { text }, part }: Target): string | undefined {
  return part ? text?.slice(part.start, part.end) : text;
}

/** The sentences that the file gave, or else the lines. */
function sentencesOf(document: Document): Target[] {
  const lines = () =>
    Array.from(document.text?.matchAll(/\S(?:.*\S)?/g) ?? [], ({ 0: line, index }) => {
      return { start: index, end: index + line.length };
    });
  return (document.sentences ?? lines()).map((part) => ({ document, part }));
}

/** Finds texts among the documents. A text that occurs again gets its next place. */
class PartFinder {
  private readonly cursors = new Map<Document, number>();
  private current = 0;
  private readonly equalTo = memoize((isWhole: boolean) => {
    const targets = this.documents.flatMap((document) =>
      isWhole ? { document } : sentencesOf(document),
    );
    return groupBy(targets.reverse(), (target) => squeezed(textOf(target) ?? ''));
  });

  constructor(private readonly documents: Document[]) {}

  within(document: Document, text: string | undefined): Span | undefined {
    const whole = document.text;
    if (!text?.trim() || whole === undefined || isSameText(text, whole)) {
      return undefined;
    }
    return this.next(document, text) ?? this.next(document, text, 0);
  }

  anywhere(text: string): Target | undefined {
    const key = squeezed(text);
    const equal = key
      ? (this.equalTo(true).get(key)?.pop() ?? this.equalTo(false).get(key)?.pop())
      : undefined;
    if (equal || !key) {
      return equal;
    }
    const near = this.documents.slice(this.current, this.current + SEARCHED_DOCUMENTS);
    for (const [step, document] of near.entries()) {
      const part = this.next(document, text);
      if (part) {
        this.current += step;
        return { document, part };
      }
    }
    return undefined;
  }

  private next(document: Document, text: string, from = this.cursors.get(document)) {
    const start = document.text?.indexOf(text, from) ?? -1;
    if (start < 0) {
      return undefined;
    }
    this.cursors.set(document, start + text.length);
    return { start, end: start + text.length };
  }
}

/** Tries each order that has as many items as there are answers, and takes the one that fits best. */
function pairByOrder(
  answers: Document[],
  byText: (Target | undefined)[],
  { gold, texts }: References,
  { file, warn }: Listener,
): Target[] | undefined {
  const inGold = new Map(gold.map((document) => [document.id, document]));
  const given = texts.map((document) => inGold.get(document.id) ?? document);
  const ranks = ranksOf(answers);
  const orders = [
    { what: 'texts', targets: given.map((document) => ({ document })) },
    { what: 'documents of the gold', targets: gold.map((document) => ({ document })) },
    { what: 'sentences of the gold', targets: gold.flatMap(sentencesOf) },
  ]
    .filter(({ targets }) => targets.length === answers.length)
    .map(({ what, targets }) => ({ what, targets: ranks.map((rank): Target => targets[rank]) }))
    .filter(({ targets }) =>
      byText.every((target, at) => !target || target.document === targets[at].document),
    )
    .map((order) => ({ ...order, ...fitOf(answers, order.targets) }));
  const best = orders.sort((a, b) => b.found - a.found).at(0);
  if (!best) {
    return undefined;
  }
  if (best.quotes > 2 && 2 * best.found < best.quotes) {
    const message = `its documents cannot be paired by id or text, and in their order only ${best.found} of ${best.quotes} quoted mentions are in the gold's texts`;
    throw new InputError(file, undefined, message);
  }
  warn(
    `no document has an id of the gold; they are paired by order with the ${answers.length} ${best.what}`,
  );
  return best.targets;
}

/** A batch comes back in any order, so ids such as "request-1" to "request-9" give the order. */
function ranksOf(answers: Document[]): number[] {
  const numbers = answers.map(({ id, source }) =>
    source?.hasMadeUpId ? NaN : Number(/\d+$/.exec(id)?.[0]),
  );
  const least = numbers.reduce((a, b) => Math.min(a, b), Infinity);
  const ranks = numbers.map((number) => number - least);
  const isCount =
    ranks.every((rank) => rank < ranks.length) && new Set(ranks).size === ranks.length;
  return isCount ? ranks : [...answers.keys()];
}

/** Counts the quoted mentions, and those of them whose words are in their target's text. */
function fitOf(answers: Document[], targets: Target[]): { quotes: number; found: number } {
  let [quotes, found] = [0, 0];
  for (const [index, { pending = [] }] of answers.entries()) {
    const text = textOf(targets[index]);
    const key = squeezed(keyOf(text ?? ''));
    for (const { quoted, mayBeId } of text === undefined ? [] : pending.slice(0, 20)) {
      if (quoted !== undefined && !mayBeId) {
        quotes++;
        found += Number(key.includes(squeezed(keyOf(quoted.replace(/^##|^Ġ/, '')))));
      }
    }
  }
  return { quotes, found };
}

/** Returns the answers as documents with the ids and texts of their targets, one for each. */
export function placeAnswers(
  answers: Document[],
  targets: (Target | undefined)[],
  placer: TextPlacer,
): Document[] {
  const groups = groupBy(answers.keys(), (index) => targets[index]?.document ?? answers[index]);
  return Array.from(groups.values(), (indexes) => {
    const [first, partner] = [answers[indexes[0]], targets[indexes[0]]?.document];
    if (partner?.text === undefined) {
      const id = partner?.id ?? first.id;
      return indexes.map((index) =>
        placeAlone({ ...answers[index], id }, partner !== undefined, placer),
      );
    }
    const { id, text, sections, sentences } = partner;
    const source = { ...partner.source, annotationPath: first.source?.annotationPath };
    const mentions = indexes.flatMap((index) =>
      placeIn(answers[index], targets[index] as Target, placer),
    );
    return [{ id, text, sections, sentences, mentions, metadata: first.metadata, source }];
  }).flat();
}

function placeIn(answer: Document, target: Target, placer: TextPlacer): Mention[] {
  const text = textOf(target) ?? '';
  const isTokenized = target.document.metadata?.conll !== undefined;
  // The answer's own text may be a prompt, so words without offsets are sought in the gold's.
  const hasOffsets = answer.pending?.some(({ spans, piece }) => spans.length > 0 || piece);
  const own = hasOffsets ? (answer.text ?? text) : text;
  const isSame = isSameText(own, text);
  const placed = placePending(answer, own, placer.listenerOf(answer), {
    isTokenized: isTokenized && isSame,
  });
  const mentions = isSame
    ? placed.mentions
    : placer.moveMentions({ ...placed, id: target.document.id }, text, "the gold's");
  const { start = 0 } = target.part ?? {};
  return mentions.map((mention) =>
    start === 0 || !isPlaced(mention)
      ? mention
      : { ...mention, spans: mention.spans.map((span) => shiftSpan(span, start)) },
  );
}

/** Places an answer for which the gold has no text. */
function placeAlone(answer: Document, isInGold: boolean, placer: TextPlacer): Document {
  const listener = placer.listenerOf(answer);
  const needsText = answer.pending?.some(({ spans, quoted, piece, mayBeId }) => {
    return spans.length === 0 && (quoted ?? piece) && !mayBeId;
  });
  if (answer.text !== undefined || !needsText) {
    return placePending(answer, answer.text, listener);
  }
  if (isInGold) {
    const message = `the mentions of "${answer.id}" have no offsets, and the gold has no text to find them in; name the texts with --texts`;
    throw new InputError(placer.fileOf(answer), undefined, message);
  }
  return { ...placePending(answer, '', listener), text: undefined };
}
