// Finds a text's mentions in a model's stored output, also if the text has been edited since.
import { placePending } from '../../formats/modelOutput/place';
import { isQuoteAt } from '../../formats/modelOutput/quotes';
import { isWholeWords } from '../../formats/placing';
import { documentKey, type Document } from '../../model/document';
import { isPlaced, type Mention } from '../../model/mention';
import { moveMentions } from '../../model/moveMentions';
import { Offsets } from '../../text/offsets';
import { shiftSpan } from '../../text/edits';
import type { Span } from '../../text/span';
import { collect, groupBy } from '../../util/collections';
import { digestOf } from '../../util/digest';
import type { ReportProblem } from '../../util/problems';
import { readCorpus } from '../corpus/corpus';
import { areVersions, SimilarTexts } from './similarTexts';

/** Bare offsets are taken to be for a text if this share of them fall on the edges of its words. */
const MIN_FITTING_SHARE = 0.8;
/** So many quotes are enough to tell whether an unnamed answer is about a text. */
const TESTED_QUOTES = 8;
const ignore = () => undefined;
const QUIET_LISTENER = { side: 'system', skip: ignore, warn: ignore, warnOnce: ignore } as const;

export interface NamedText {
  id: string;
  text: string;
  /** Its file, if it is the whole of one. */
  path?: string;
  /** Its place in a corpus, counted from 0. */
  position?: number;
}

export class Predictions {
  private readonly byText: Map<string, Document[]>;
  private readonly byName: Map<string, Document[]>;
  private readonly withTexts: Document[];
  /** Those with neither an id nor a text, such as the bare lists of a pipeline. */
  private readonly unnamed: Document[];
  private similar?: SimilarTexts<Document>;
  /** Bare offsets, with the first text that they fitted. From there they can follow edits. */
  private readonly anchored = new Map<Document, Document>();

  private constructor(
    private readonly file: string,
    private readonly documents: Document[],
    private readonly report: ReportProblem,
  ) {
    const isNamed = ({ source }: Document) => !source?.hasMadeUpId;
    this.withTexts = documents.filter(({ text }) => text !== undefined);
    this.byText = groupBy(this.withTexts, ({ text = '' }) => keyOfText(text));
    this.byName = groupBy(documents.filter(isNamed), (one) => lastName(nameOf(one)));
    this.unnamed = documents.filter((one) => !isNamed(one) && one.text === undefined);
  }

  static async read(path: string, report: ReportProblem): Promise<Predictions> {
    const documents = await collect(
      readCorpus([path], { report, side: 'system', keepsPending: true }),
    );
    const warn = (line: number | undefined, message: string) =>
      report({ severity: 'warning', file: path, line, message });
    const listener = { ...QUIET_LISTENER, skip: warn, warn };
    const placed = documents.map((one) =>
      one.pending && one.text !== undefined ? placePending(one, one.text, listener) : one,
    );
    return new Predictions(path, placed, report);
  }

  /** Returns undefined if the output says nothing about this text. */
  find(target: NamedText): Mention[] | undefined {
    const { text } = target;
    const names = [target.id, target.path ?? target.id].map(asName);
    const named = [
      ...new Set(names.flatMap((name) => this.byName.get(lastName(name)) ?? [])),
    ].filter((one) => names.some((name) => endAlike(name, nameOf(one))));
    const same = this.byText.get(keyOfText(text)) ?? [];
    const ownSame = named.filter((one) => same.includes(one));
    const versions = () =>
      named.filter((one) => one.text === undefined || areVersions(one.text, text));
    const documents = firstFilled([
      () => ownSame,
      () => same.slice(0, 1),
      () => closestNamed(versions(), names),
      () => this.unnamedFor(target),
    ]);
    const mentions =
      documents.length > 0
        ? documents.flatMap((one) => this.place(one, target))
        : this.inSimilar(text);
    return mentions?.filter(({ status }) => status !== 'REJECTED');
  }

  /** A model may have been given the whole of an earlier version, or the text line by line. */
  private inSimilar(text: string): Mention[] | undefined {
    const found = (this.similar ??= new SimilarTexts(this.withTexts)).within(text);
    const whole = found.find(
      (one) => 2 * (one.text ?? '').length > text.length && !text.includes(one.text ?? ''),
    );
    if (whole) {
      return [...moveMentions(whole.mentions, whole.text ?? '', text)];
    }
    const parts = found.flatMap(({ text: own = '', mentions }) => {
      const at = text.indexOf(own);
      return at < 0
        ? []
        : [
            mentions.map((one) => ({
              ...one,
              spans: one.spans.map((span) => shiftSpan(span, at)),
            })),
          ];
    });
    return parts.length > 0 ? parts.flat() : undefined;
  }

  private unnamedFor({ text, position }: NamedText): Document[] {
    if (this.unnamed.length === 0) {
      return [];
    }
    const offsets = new Offsets(text, 'codePoints');
    const inOrder = position === undefined ? undefined : this.documents.at(position);
    if (inOrder && this.unnamed.includes(inOrder, position) && fitOf(inOrder, text, offsets) >= 0) {
      return [inOrder];
    }
    const [best] = this.unnamed
      .filter(({ pending = [], mentions }) => (pending[0] ?? mentions[0])?.quoted !== undefined)
      .map((document) => ({ document, fit: fitOf(document, text, offsets) }))
      .filter(({ fit }) => fit > 0)
      .sort((a, b) => b.fit - a.fit);
    return best ? [best.document] : [];
  }

  private place(document: Document, target: NamedText): readonly Mention[] {
    const { text } = target;
    const { text: own, mentions, pending = [] } = this.anchored.get(document) ?? document;
    if (own !== undefined) {
      return moveMentions(mentions, own, text);
    }
    const written = [...mentions, ...pending];
    const placed = placePending(
      { ...document, mentions: [], pending: written },
      text,
      QUIET_LISTENER,
    );
    const hasQuotes = written.some(({ quoted }) => quoted !== undefined);
    return hasQuotes ? placed.mentions : this.ifFitting(document, placed.mentions, target);
  }

  /** Bare offsets are wrong without a sign if the text has changed, so they must keep to its words. */
  private ifFitting(document: Document, mentions: Mention[], { id, text }: NamedText): Mention[] {
    const fitting = mentions.filter(
      (mention) => isPlaced(mention) && keepsToWords(text, mention.spans),
    );
    if (fitting.length >= MIN_FITTING_SHARE * mentions.length) {
      this.anchored.set(document, { ...document, text, mentions });
      return mentions;
    }
    const message = `the offsets for "${id}" miss its words, and there is no text or quote to correct them by; run the model again`;
    this.report({ severity: 'warning', file: this.file, line: mentions[0].sourceLine, message });
    return mentions.map((one) => ({
      ...one,
      misplacement: 'the offsets miss the words of the text',
    }));
  }
}

function keepsToWords(text: string, spans: Span[]): boolean {
  return spans.every((span) => span.end <= text.length && isWholeWords(text, span));
}

/** How many of an answer's first mentions are in a text, or -1 if half of them are not. */
function fitOf({ pending = [], mentions }: Document, text: string, offsets: Offsets): number {
  const tested = [...mentions, ...pending].slice(0, TESTED_QUOTES);
  const fitting = tested.filter(({ spans, quoted }) => {
    const placed = spans.map((span) => offsets.fromFile(span));
    if (quoted === undefined) {
      return spans.length > 0 && keepsToWords(text, placed);
    }
    return spans.length > 0 ? isQuoteAt(text, placed, quoted) : text.includes(quoted);
  });
  return tested.length > 0 && 2 * fitting.length <= tested.length ? -1 : fitting.length;
}

function firstFilled<Item>(choices: (() => Item[])[]): Item[] {
  return choices.reduce<Item[]>((found, next) => (found.length > 0 ? found : next()), []);
}

function keyOfText(text: string): string {
  return digestOf(text.replace(/\s+/g, ''), 32);
}

function asName(id: string): string {
  return documentKey(id.replaceAll('\\', '/')).replace(/^\.\/|\.(md|markdown)$/gi, '');
}

function nameOf({ id, source }: Document): string {
  return asName(source?.writtenId ?? id);
}

function lastName(name: string): string {
  return name.slice(name.lastIndexOf('/') + 1);
}

/** A model may have been run in another folder than the project's. */
function endAlike(a: string, b: string): boolean {
  return `/${a}`.endsWith(`/${b}`) || `/${b}`.endsWith(`/${a}`);
}

/** Of "a" and "2024/a", the text "texts/2024/a" means the second. */
function closestNamed(documents: Document[], names: string[]): Document[] {
  const isExact = (one: Document) => Number(names.includes(nameOf(one)));
  const [best] = documents.toSorted(
    (a, b) => isExact(b) - isExact(a) || nameOf(b).length - nameOf(a).length,
  );
  return documents.filter(({ id }) => id === best.id);
}
