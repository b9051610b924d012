import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { attributesWithDefaults, type Scheme } from '../model/scheme';
import { Offsets } from '../text/offsets';
import type { Span } from '../text/span';
import { markedName } from './attributeFields';
import { NO_CLASS } from './brat/extras';
import type { CountLoss, WritableFormat } from './format';
import { formatLink } from './links';
import {
  ATTRIBUTES,
  loseDecision,
  loseGaps,
  loseOtherMetadata,
  loseRanking,
  unrejected,
  withoutTags,
} from './losses';
import { modelOutput } from './modelOutput';
import { tokenize, withoutOverlaps, type TokenizedText } from './tokenizedText';

/** The span group on which spaCy's span categorizer trains by default. */
const SPAN_GROUP = 'sc';

/**
 * One document a line, as `Doc.from_json` takes it. Offsets count code points. The reader of models'
 * JSON reads it back.
 */
export const spacy: WritableFormat = {
  ...modelOutput,
  name: 'spacy',
  title: 'spaCy JSON Lines',
  extension: '.jsonl',
  needsText: true,
  detect: (head) => modelOutput.detect(head) && head.includes('"ents"'),
  write: (document, lose) => write(document, undefined, lose),
  inProject: ({ scheme }) =>
    Promise.resolve({ ...spacy, write: (document, lose) => write(document, scheme, lose) }),
};

function write(given: Document, scheme: Scheme | undefined, lose: CountLoss): string {
  const document = withoutTags(given, lose);
  const { id, text = '', sections } = document;
  loseOtherMetadata(document, undefined, lose, [ATTRIBUTES]);
  sections.forEach(() => lose('sections'));
  const tokenized = tokenize(document, unrejected(document.mentions, lose), lose);
  const offsets = new Offsets(text, 'codePoints');
  const spans = new Map(
    tokenized.spans.map((span) => {
      const [first, last] = [tokenized.tokens[span.first], tokenized.tokens[span.last]];
      // With its words, a reader need not guess how the offsets count.
      const words = text.slice(first.start, last.end);
      const place = { ...offsets.toFile({ start: first.start, end: last.end }), text: words };
      return [span, { ...place, ...labelsOf(span.mention, scheme, lose) }];
    }),
  );
  const ents = withoutOverlaps(tokenized).map((span) => spans.get(span));
  tokenized.spans
    .slice(ents.length)
    .forEach(() => lose(`nested and overlapping "ents", which are only in the span group`));
  const record = {
    id,
    text,
    ents,
    spans: { [SPAN_GROUP]: [...spans.values()] },
    sents: sentencesOf(tokenized).map((sentence) => offsets.toFile(sentence)),
    tokens: withBlanks(text, tokenized.tokens).map((token, index) => {
      return { id: index, ...offsets.toFile(token) };
    }),
  };
  return `${JSON.stringify(record)}\n`;
}

/** spaCy's schema allows no object within a span, so each attribute is a key of its own. */
function labelsOf(mention: Mention, scheme: Scheme | undefined, lose: CountLoss) {
  loseGaps(mention, lose);
  loseDecision(mention, lose);
  loseRanking(mention, lose);
  const attributes = Object.entries(attributesWithDefaults(mention, scheme));
  return {
    label: mention.className || NO_CLASS,
    kb_id: kbIdOf(mention, lose),
    ...Object.fromEntries(attributes.map(([name, value]) => [markedName(name), value])),
  };
}

function kbIdOf({ link }: Mention, lose: CountLoss): string {
  if (link?.kind === 'nil') {
    if (link.cluster !== undefined) {
      lose('NIL clusters');
    }
    return 'NIL';
  }
  if (link && link.ids.length > 1) {
    lose('composite links, whose ids are joined into one');
  }
  return formatLink(link);
}

function sentencesOf({ tokens, sentenceStarts }: TokenizedText): Span[] {
  const firsts = [...sentenceStarts].sort((a, b) => a - b);
  return firsts.map((first, index) => {
    const last = (firsts.at(index + 1) ?? tokens.length) - 1;
    return { start: index === 0 ? 0 : tokens[first].start, end: tokens[last].end };
  });
}

/** In spaCy, one space belongs to the token before it. All other white space is a token. */
function withBlanks(text: string, words: Span[]): Span[] {
  const tokens: Span[] = [];
  let start = 0;
  const addBlanks = (end: number) => start < end && tokens.push({ start, end });
  for (const word of words) {
    addBlanks(word.start);
    tokens.push(word);
    start = word.end + Number(text[word.end] === ' ');
  }
  addBlanks(text.length);
  return tokens;
}
