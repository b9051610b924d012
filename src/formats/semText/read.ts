import type * as v from 'valibot';
import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { shifted } from '../../text/regions';
import { contains } from '../../text/span';
import { joinMetadata, withPreserved, withAdditions } from '../common/additions';
import { Place, placeSentence, conventionOf } from '../common/records';
import { idOfRecord } from '../format';
import { readJsonRecords } from '../jsonRecords';
import { placeMentions, type WrittenMention } from '../placing';
import { annotationOf, choiceFault } from './meanings';
import { documentSchema, SEMTEXT, sentenceSchema, termSchema, type ReadTerm } from './schema';

type PlacedTerm = ReadTerm & { place: Place };

type ReadSentence = Omit<v.InferOutput<typeof sentenceSchema>, 'terms'> & {
  terms: PlacedTerm[];
  place: Place;
};

export async function* read(input: Input): AsyncGenerator<Document> {
  let number = 0;
  for await (const record of readJsonRecords(input)) {
    number++;
    const place = new Place(input, record);
    const written = place.check(documentSchema, record.value);
    if (!written) {
      continue;
    }
    const { text, locale, metadata } = written;
    const { id } = metadata.additions;
    const sentences = written.sentences.flatMap((value, index) =>
      readSentence(value, place.at('sentences', index)),
    );
    const kept = {
      // SemText writes pt_BR, but reads only pt-BR.
      locale: locale.replaceAll('_', '-') || undefined,
      hasNoId: id === undefined || undefined,
      metadata: metadata.own,
    };
    const isCountedRight = id !== undefined || sentences.at(-1)?.end === text.length;
    yield {
      id: id ?? idOfRecord(input, number),
      text,
      sections: [],
      ...placeAll(text, withTermsInside(sentences), isCountedRight, input),
      metadata: withPreserved(SEMTEXT, kept, metadata.additions.metadata),
      source: { annotationPath: input.path },
    };
  }
}

function readSentence(value: unknown, place: Place): ReadSentence[] {
  const sentence = place.check(sentenceSchema, value);
  if (!sentence) {
    return [];
  }
  const terms = sentence.terms.flatMap((each, index) => readTerm(each, place.at('terms', index)));
  return [{ ...sentence, terms, place }];
}

function readTerm(value: unknown, place: Place): PlacedTerm[] {
  const term = place.check(termSchema, value);
  const fault = term && choiceFault(term);
  if (fault) {
    place.skip(fault);
  }
  return term && !fault ? [{ ...term, place }] : [];
}

/**
 * Repairs sentence-relative offsets if all terms fit that way. Otherwise skips terms outside their
 * sentence.
 */
function withTermsInside(sentences: ReadSentence[]): ReadSentence[] {
  const strays = sentences.flatMap((each) => each.terms.filter((term) => !contains(each, term)));
  const isRelative =
    strays.length > 0 &&
    sentences.every(({ start, end, terms }) => terms.every((term) => term.end <= end - start));
  if (isRelative) {
    strays[0].place.warn('the offsets start again in each sentence; they are corrected');
    return sentences.map((each) => {
      return { ...each, terms: each.terms.map((term) => shifted(term, each.start)) };
    });
  }
  for (const { start, end, place } of strays) {
    place.skip(`the term from ${start} to ${end} lies outside its sentence`);
  }
  return sentences.map((each) => {
    return { ...each, terms: each.terms.filter((term) => contains(each, term)) };
  });
}

/**
 * Places terms and sentences. Terms have no quotes, so only word boundaries can reveal another
 * offset unit. That weak check is skipped if Referent wrote the file, or if the last sentence ends
 * with the text.
 */
function placeAll(text: string, sentences: ReadSentence[], isCountedRight: boolean, input: Input) {
  const written = sentences
    .flatMap(({ terms }) => terms.filter((term) => !isEmpty(term)))
    .map((term) => toMention(term, isCountedRight ? text.slice(term.start, term.end) : undefined));
  const mentions = placeMentions(text, written, { unit: 'utf16' }, input);
  const convention = conventionOf(text, 'utf16', written, mentions);
  return {
    mentions,
    sentences: sentences.map((sentence) => ({
      ...placeSentence(text, sentence, convention, sentence.place),
      metadata: metadataOf(sentence),
    })),
  };
}

function isEmpty({ start, end }: ReadTerm): boolean {
  return start === end;
}

function toMention(term: PlacedTerm, quoted: string | undefined): WrittenMention {
  const { start, end, selectedMeaning, meanings, metadata, place } = term;
  const annotation = withAdditions(annotationOf(term), metadata.additions, (message) =>
    place.warn(message),
  );
  const kept = { selectedMeaning, meanings, metadata: metadata.own };
  return {
    ...annotation,
    spans: [{ start, end }],
    quoted,
    metadata: withPreserved(SEMTEXT, kept, annotation.metadata),
    sourceLine: place.line,
  };
}

function metadataOf({ start, terms, metadata }: ReadSentence) {
  const emptyTerms = terms.filter(isEmpty).map(({ place, ...term }) => {
    place.warn('a term covers no text, so it is no mention; it is kept for writing back');
    const { own, additions } = term.metadata;
    return { ...shifted(term, -start), metadata: joinMetadata(own, additions) ?? {} };
  });
  const kept = {
    emptyTerms: emptyTerms.length > 0 ? emptyTerms : undefined,
    metadata: metadata.own,
  };
  return withPreserved(SEMTEXT, kept, metadata.additions.metadata);
}
