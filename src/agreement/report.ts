import { toStored } from '../formats/mentionJson';
import type { ConceptLookup } from '../kb/idRules';
import type { Mention } from '../model/mention';
import { Offsets } from '../text/offsets';
import { quote, type Span, spansKey } from '../text/span';
import { counted, shorten } from '../util/strings';
import type { Disagreement, MergedText, Opinion } from './adjudication';
import type { Agreement } from './agreement';
import { attributesOf, describeAttributes } from './attributes';
import type { Notice } from '../evaluate/report';

/** The result of comparing annotators, as plain data that a worker can return. */
export interface Comparison {
  /** `skipped` counts the records that could not be read or placed. */
  annotators: { name: string; documents: number; skipped: number }[];
  overall: Agreement;
  pairs: Agreement[];
  texts: MergedText[];
  /** The names of the knowledge base files that were used to compare ids. */
  knowledgeBases: string[];
  notices: Notice[];
}

export const KIND_NAMES: Record<Disagreement['kind'], string> = {
  boundaries: 'Different boundaries',
  'not sure': 'Not sure',
  'marked by some': 'Marked by only some',
  link: 'Different links',
  class: 'Different classes',
  attributes: 'Different attributes',
};

type Row = [title: string, cell: (agreement: Agreement) => string];

const ROWS: Row[] = [
  ['Documents', ({ documents }) => String(documents)],
  ['Span F1', ({ spans }) => decimal(spans.f1)],
  ['Link F1', ({ links }) => decimal(links.f1)],
  ...reliabilityRows('Spans that both marked', 'commonSpans'),
  ...reliabilityRows('Spans that either marked', 'allSpans'),
];

const UNITS = `What is counted
  Span F1 needs equal boundaries. Link F1 needs equal concepts too, and leaves NIL out.
  Spans that both marked: the label is the link, and all NILs are one label.
  Spans that either marked: "no mention" is one more label. Words that nobody marked are
    not counted, so these values cannot be compared with ones over tokens.
  "Not sure" is a missing value. Classes and attributes are not scored.
  A value is undefined if there is nothing to count, or only one label in use.
`;

const OVERALL_UNITS = `  Overall, F1 adds up the pairs' counts, kappa is the mean of the pairs that have one, and
    alpha takes everyone at once, with "both" meaning at least two.
`;

/** Formats the scores as plain text, followed by an explanation of what they count. */
export function formatAgreement({ annotators, overall, pairs, knowledgeBases }: Comparison) {
  const names = annotators.map(({ name, documents, skipped }) => {
    const loss = skipped > 0 ? `, ${counted(skipped, 'record')} skipped` : '';
    return `${oneLine(name)} (${counted(documents, 'document')}${loss})`;
  });
  const ids =
    knowledgeBases.length > 0 ? `through ${knowledgeBases.join(', ')}` : 'without a knowledge base';
  const isTeam = pairs.length > 1;
  return [
    `Annotators: ${names.join(', ')}\nIds compared ${oneLine(ids)}\n`,
    ...(isTeam ? [formatScores('Overall', overall)] : []),
    ...pairs.map((pair) => formatScores(pair.annotators.join(' and '), pair)),
    UNITS + (isTeam ? OVERALL_UNITS : ''),
  ].join('\n');
}

export function formatDisagreements({ texts }: Comparison, lookup?: ConceptLookup): string {
  const entries = texts.flatMap((merged) =>
    merged.disagreements.map((disagreement) => formatDisagreement(merged, disagreement, lookup)),
  );
  return `${counted(entries.length, 'disagreement')}\n${entries.join('')}`;
}

function formatDisagreement(
  { id, text }: MergedText,
  { kind, places, opinions }: Disagreement,
  lookup: ConceptLookup | undefined,
): string {
  const words = places.map((spans) => wordsAt(text, spans)).join(' or ');
  const heading = oneLine(`${id}: ${words} · ${KIND_NAMES[kind]}`);
  const answers = opinions.map((opinion) => {
    const answer = describeOpinion(opinion, places.length > 1 ? text : undefined, lookup);
    const line = [`${opinion.annotators.join(', ')}: ${answer}`, ...notesOf(opinion)];
    return `    ${oneLine(line.join(' · '))}\n`;
  });
  return `  ${heading}\n${answers.join('')}`;
}

/** Describes an opinion in one line. If `text` is given, each mention is quoted. */
export function describeOpinion({ mentions }: Opinion, text?: string, lookup?: ConceptLookup) {
  const parts = mentions.map((mention) => {
    const words = text === undefined ? '' : `${wordsAt(text, mention.spans)} → `;
    const className = mention.className === undefined ? '' : ` [${mention.className}]`;
    const attributes = describeAttributes(attributesOf(mention));
    return words + describeLink(mention, lookup) + className + (attributes && ` (${attributes})`);
  });
  return parts.join('; ') || 'No mention';
}

export function notesOf({ annotators, marks }: Opinion): string[] {
  return marks.flatMap(({ annotator, mention: { note } }) => {
    return note ? `Note${annotators.length > 1 ? ` by ${annotator}` : ''}: ${note}` : [];
  });
}

export function wordsAt(text: string | undefined, spans: Span[]): string {
  return text === undefined ? spansKey(spans) : `“${shorten(quote(text, spans))}”`;
}

/** Builds the output of `referent agreement --json`. Offsets count code points. */
export function agreementJson({ annotators, overall, pairs, texts, notices }: Comparison) {
  const disagreements = texts.flatMap(disagreementsJson);
  return { annotators, overall, pairs, disagreements, notices };
}

function disagreementsJson({ id, text, disagreements }: MergedText) {
  const offsets = text === undefined ? undefined : new Offsets(text, 'codePoints');
  const mentionJson = (mention: Mention) => {
    const { status, ids, nil, class: className } = toStored(mention);
    const inFile = mention.spans.map((span) => offsets?.toFile(span) ?? span);
    const spans = inFile.map(({ start, end }) => [start, end]);
    const words = text && quote(text, mention.spans);
    const attributes = attributesOf(mention);
    return { spans, text: words, status, ids, nil, class: className, attributes };
  };
  return disagreements.map(({ kind, opinions }) => ({
    document: id,
    kind,
    answers: opinions.map(({ annotators, mentions, marks }) => ({
      annotators,
      mentions: mentions.map(mentionJson),
      notes: marks.flatMap(({ annotator, mention: { note } }) => (note ? { annotator, note } : [])),
    })),
  }));
}

function describeLink({ link, status }: Mention, lookup: ConceptLookup | undefined): string {
  if (!link) {
    return status === 'NOT_SURE' ? 'Not sure' : 'No link';
  }
  if (link.kind === 'nil') {
    return link.cluster === undefined ? 'NIL' : `NIL (${link.cluster})`;
  }
  return link.ids.map((id) => `${lookup?.find(id)?.name ?? ''} ${id}`.trim()).join(' + ');
}

function reliabilityRows(title: string, view: 'commonSpans' | 'allSpans'): Row[] {
  return [
    [title, (agreement) => String(agreement[view].units)],
    ["  Cohen's kappa", (agreement) => decimal(agreement[view].kappa)],
    ["  Krippendorff's alpha", (agreement) => decimal(agreement[view].alpha)],
  ];
}

function formatScores(title: string, agreement: Agreement): string {
  const rows = ROWS.map(([name, cell]) => `  ${name.padEnd(26)}${cell(agreement).padStart(9)}\n`);
  return `${oneLine(title)}\n${rows.join('')}`;
}

function decimal(value: number | null): string {
  return value?.toFixed(3) ?? 'undefined';
}

/**
 * Replaces control characters, so that user text cannot break the layout or send terminal escapes.
 */
function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, ' ');
}
