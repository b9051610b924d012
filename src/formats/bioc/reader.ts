// Converts BioC's structure to Referent documents.
import { basename, dirname } from 'node:path';
import type { Document, Section, Sentence } from '../../model/document';
import type { Mention } from '../../model/mention';
import type { Input } from '../../io/input';
import { counted } from '../../util/strings';
import { isInTextOrder, keptQuote, usesCrlf } from '../asWritten';
import { isEmpty, omit, withoutEmpty } from '../common/fields';
import { idOfInput } from '../format';
import { placeMentions, type WrittenMention } from '../placing';
import type { Unit } from '../offsetConventions';
import { interpret, isMention, type Interpretation } from './counting';
import { readInfons } from './infons';
import { hasText, MAX_GAPS_LENGTH, type Layout } from './layout';
import {
  asMetadata,
  BETWEEN_SECTIONS,
  extrasOf,
  levelsOf,
  OWN_HEADER,
  textOf,
  UNTYPED_PASSAGE,
  WHOLE_TEXT,
  type BiocDocument,
  type BiocHeader,
  type BiocLevel,
  type Extras,
} from './records';

/** Reads the documents of one file. */
export class BiocReader {
  /** The previous document's offset unit, used as the default when a document fits several. */
  private unit: Unit = 'codePoints';
  private count = 0;

  constructor(private readonly input: Input) {}

  /** Returns undefined if the document is skipped. `style` describes the file's formatting. */
  read(record: BiocDocument, header: BiocHeader, style: Extras): Document | undefined {
    const { id, annotator } = this.identify(record, header);
    const hasAnyText = record.passages.some(hasText);
    const found = interpret(hasAnyText ? record : asOnePiece(record), this.unit);
    if (!found) {
      const gaps = counted(MAX_GAPS_LENGTH, 'character');
      this.input.skip(record.line, `the passages' offsets leave gaps of more than ${gaps}`);
      return undefined;
    }
    this.unit = found.unit;
    this.reportRepairs(record, found);
    const isTextLeftOut = found.located.length > 0 || record.passages.every(lacksTextField);
    const text = !hasAnyText && isTextLeftOut ? undefined : found.layout.text;
    const all = this.mentionsOf(found, text);
    const mentions = this.input.isScored ? this.withoutParts(all) : all;
    for (const mention of annotator === undefined ? [] : mentions) {
      mention.provenance = { author: annotator, ...mention.provenance };
    }
    const { sections, sentences, leftovers } = partsOf(record, found.layout);
    const isOurs = header.source === OWN_HEADER.source;
    // Drop a key that is the annotator's name, or an export would be read back with the wrong id.
    const collection = annotator === undefined ? header : omit(header, 'key');
    return {
      id,
      text,
      sections,
      ...(sentences.length > 0 && { sentences }),
      mentions,
      ...asMetadata({
        ...contentsOf([record, ...leftovers]),
        infons: record.infons,
        fields: record.fields,
        ...(!isOurs && { collection, ...style }),
        crlf: usesCrlf(this.input),
      }),
      source: { annotationPath: this.input.path },
    };
  }

  /**
   * Finds the document id. INCEpTION exports TEXT.txt/ANNOTATOR.xml, with the annotator's name as
   * both key and id.
   */
  private identify({ id, line }: BiocDocument, { key }: BiocHeader) {
    const { input } = this;
    this.count++;
    if (id === '') {
      input.warnOnce(line, 'documents without an id are named by their file and number');
      return { id: `${idOfInput(input)}-${this.count}` };
    }
    const folder = basename(dirname(input.path ?? ''));
    if (id !== key || this.count > 1 || !/.\.[a-z]{2,6}$/i.test(folder)) {
      return { id };
    }
    input.warn(line, `the id "${id}" is taken for the annotator, and "${folder}" for the document`);
    return { id: folder, annotator: id };
  }

  private reportRepairs(record: BiocDocument, { notices, layout, unit }: Interpretation): void {
    const { input } = this;
    for (const notice of notices) {
      input.warnOnce(record.line, notice);
    }
    if (unit === 'utf16') {
      input.warnOnce(record.line, 'the offsets count UTF-16 units; they are corrected');
    }
    const lost = record.passages
      .flatMap(({ sentences }) => sentences)
      .find((sentence) => hasText(sentence) && !layout.places.has(sentence));
    if (lost) {
      input.warnOnce(lost.line, "sentences that are not in their passage's text are left out");
    }
    const isDescribed = ({ infons }: BiocLevel) => !isEmpty(omit(infons, 'type'));
    if (!record.passages.some(hasText) && record.passages.some(isDescribed)) {
      input.warnOnce(record.line, 'the passages of documents without text are left out');
    }
    const annotations = levelsOf(record).flatMap((level) => level.annotations);
    const unplaced = annotations.find((annotation) => !isMention(annotation));
    if (unplaced) {
      input.warnOnce(unplaced.line, 'annotations that mark no words are kept only as metadata');
    }
  }

  /**
   * Drops the parts of composite mentions. BC5CDR is scored on the composites, as in its PubTator
   * files.
   */
  private withoutParts(mentions: Mention[]): Mention[] {
    const roleOf = ({ metadata }: Mention) => extrasOf(metadata).infons?.CompositeRole;
    const isPart = (mention: Mention) => roleOf(mention) === 'IndividualMention';
    const part = mentions.find(isPart);
    if (!part || !mentions.some((mention) => roleOf(mention) === 'CompositeMention')) {
      return mentions;
    }
    const message = 'a composite is one mention, so its parts (IndividualMention) do not count';
    this.input.warnOnce(part.sourceLine, message);
    return mentions.filter((mention) => !isPart(mention));
  }

  private mentionsOf(found: Interpretation, text?: string): Mention[] {
    const quotes = new Map<Mention['metadata'], string | undefined>();
    const written = found.located.map(({ annotation, spans, place }): WrittenMention => {
      const notify = (message: string) => this.input.warnOnce(annotation.line, message);
      const { extras, ...described } = readInfons(annotation.infons, notify);
      const { metadata = {} } = asMetadata({ id: annotation.id, ...extras });
      const quoted = annotation.text || undefined;
      quotes.set(metadata, quoted);
      const sourceLine = annotation.line;
      return {
        spans,
        quoted,
        origin: place?.start,
        ...described,
        meanings: [],
        metadata,
        sourceLine,
      };
    });
    const mentions = placeMentions(text, written, { unit: found.unit }, this.input);
    const isSorted = isInTextOrder(mentions);
    return mentions.map(({ metadata, ...mention }, index) => {
      const quote = keptQuote(quotes.get(metadata), text, mention);
      const place = isSorted ? undefined : index;
      return { ...mention, ...asMetadata({ ...extrasOf(metadata), quote, place }) };
    });
  }
}

function lacksTextField({ text }: { text?: string }): boolean {
  return text === undefined;
}

/** Flattens a document without text, in which offsets can be neither laid out nor checked. */
function asOnePiece(record: BiocDocument): BiocDocument {
  const passages = record.passages.map((passage) => ({
    ...passage,
    offset: 0,
    annotations: [passage, ...passage.sentences].flatMap(({ annotations }) => annotations),
    sentences: [],
  }));
  return { ...record, passages };
}

/**
 * Builds sections and sentences. `leftovers` are the passages and sentences that become neither.
 */
function partsOf({ passages }: BiocDocument, { places }: Layout) {
  const sections: Section[] = [];
  const sentences: Sentence[] = [];
  const leftovers: BiocLevel[] = [];
  for (const passage of passages) {
    const place = places.get(passage);
    const type = textOf(passage.infons.type);
    const isOnlyText = passages.length === 1 && isEmpty(passage.infons);
    if (!place || isOnlyText || type === WHOLE_TEXT || type === BETWEEN_SECTIONS) {
      leftovers.push(passage);
    } else {
      const infons = type === '' ? passage.infons : omit(passage.infons, 'type');
      const allKeys = Object.keys(passage.infons);
      const keys = allKeys.indexOf('type') > 0 ? allKeys : undefined;
      const metadata = asMetadata({ infons, keys, ...contentsOf([passage]) });
      const { start, end } = place;
      sections.push({ start, end, name: type || UNTYPED_PASSAGE, ...metadata });
    }
    for (const sentence of passage.sentences) {
      const { start = 0, end = 0 } = places.get(sentence) ?? {};
      if (start < end) {
        const metadata = asMetadata({ infons: sentence.infons, ...contentsOf([sentence]) });
        sentences.push({ start, end, ...metadata });
      } else {
        leftovers.push(sentence);
      }
    }
  }
  for (const spans of [sections, sentences]) {
    spans.sort((a, b) => a.start - b.start);
  }
  return { sections, sentences, leftovers };
}

function contentsOf(levels: BiocLevel[]): Extras {
  const unplaced = levels
    .flatMap(({ annotations }) => annotations.filter((annotation) => !isMention(annotation)))
    .map(({ id, infons, text }) => ({ ...withoutEmpty({ id, text }), infons }));
  return { relations: levels.flatMap(({ relations }) => relations), unplaced };
}
