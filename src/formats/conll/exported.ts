// The layout that Referent writes: a token, its IOB2 tag, its link and its offsets, between tabs.
import type { Document } from '../../model/document';
import type { Mention } from '../../model/mention';
import { Offsets } from '../../text/offsets';
import { NO_CLASS } from '../brat/extras';
import { BLANKS } from '../brat/fragments';
import { joinCells, parseOffsets } from '../columns';
import type { CountLoss } from '../format';
import { linkCellOf, parseLink } from '../links';
import {
  loseDecision,
  loseGaps,
  loseOtherMetadata,
  loseRanking,
  unrejected,
  withoutTags,
} from '../losses';
import { tokenize, withoutOverlaps } from '../tokenizedText';
import { holdsForMost, splitAtTabs, type Layout } from './layout';
import { chunksOf, OUTSIDE, parseTag, tagFault } from './tags';

const NO_LINK = '_';
const LINE = /^\S+\t(O|[BI]-\S+)\t[^\t]+\t\d+\t\d+$/;

/** Readers of lines drop or refuse a control character and a byte-order mark. */
const UNWRITABLE = /^[\p{Cc}\ufeff]/u;

export function writeIob(given: Document, lose: CountLoss): string {
  const document = withoutTags(given, lose);
  const { id, text = '', sections } = document;
  loseOtherMetadata(document, undefined, lose);
  sections.forEach(() => lose('sections'));
  const mentions = unrejected(document.mentions, lose);
  const tokenized = tokenize(document, mentions, lose, (token) => !UNWRITABLE.test(token));
  const chosen = withoutOverlaps(tokenized);
  tokenized.spans.slice(chosen.length).forEach(() => lose('nested and overlapping mentions'));

  const labels = new Map<number, [tag: string, link: string]>();
  for (const { mention, first, last } of chosen) {
    const [label, link] = labelAndLinkOf(mention, lose);
    for (let index = first; index <= last; index++) {
      labels.set(index, [`${index === first ? 'B' : 'I'}-${label}`, link]);
    }
  }
  const offsets = new Offsets(text, 'codePoints');
  const lines = tokenized.tokens.map((token, index) => {
    const { start, end } = offsets.toFile(token);
    const [tag, link] = labels.get(index) ?? ['O', NO_LINK];
    const line = joinCells([text.slice(token.start, token.end), tag, link, start, end]);
    return tokenized.sentenceStarts.has(index) ? `\n${line}` : line;
  });
  return `${joinCells([`-DOCSTART- (${id})`])}${lines.join('')}\n`;
}

function labelAndLinkOf(mention: Mention, lose: CountLoss): [string, string] {
  loseGaps(mention, lose);
  loseDecision(mention, lose);
  loseRanking(mention, lose);
  const className = mention.className || NO_CLASS;
  const label = className.replace(BLANKS, '_');
  if (label !== className) {
    lose('spellings of classes, in which "_" replaces a blank');
  }
  return [label, linkCellOf(mention.link, lose) || NO_LINK];
}

/** Whether Referent wrote the file, so that its columns need not be guessed. */
export function isExported(firstLine: string, body: string[]): boolean {
  // The last line may be cut off.
  const whole = body.length > 1 ? body.slice(0, -1) : body;
  return (
    firstLine.startsWith('-DOCSTART- (') &&
    whole.length > 0 &&
    holdsForMost(whole, (line) => LINE.test(line))
  );
}

export const exported: Layout = {
  name: 'iob',
  split: splitAtTabs,
  wordOf: ([word]) => word,
  faultOf: ([, tag]) => (parseTag(tag) ? undefined : tagFault(tag, 1)),
  offsetsOf: ([, , , start, end]) => {
    const span = parseOffsets(start, end);
    return typeof span === 'string' ? undefined : span;
  },
  mentionsOf: (tokens, input) =>
    chunksOf(tokens, taggedTokenOf, input).map(({ first, last, label, link = '' }) => {
      const className = label === NO_CLASS ? undefined : label;
      return { first, last, className, link: parseLink(link), meanings: [] };
    }),
};

function taggedTokenOf([, tag, link]: string[]) {
  return { ...(parseTag(tag) ?? OUTSIDE), link: link === NO_LINK ? undefined : link || undefined };
}
