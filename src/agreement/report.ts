import { toStored } from '../formats/mentionJson';
import type { ConceptLookup } from '../kb/idRules';
import { isClassDecision, type Attributes, type Mention } from '../model/mention';
import { Offsets } from '../text/offsets';
import { plainWords } from '../text/runningText';
import { type Span, spansKey } from '../text/span';
import { counted, partOf, shorten } from '../util/strings';
import type { Disagreement, MergedText, Opinion } from './adjudication';
import type { Agreement, LabelAgreement, Reliability } from './agreement';
import { describeAttributes } from './attributes';
import { isShared } from './texts';
import type { Notice } from '../evaluate/report';

export interface UnfinishedText {
  id: string;
  annotators: string[];
}

/** The result of comparing annotators, as plain data that a worker can return. */
export interface Comparison {
  /** `skipped` counts the records that could not be read or placed. */
  annotators: { name: string; documents: number; skipped: number }[];
  overall: Agreement;
  pairs: Agreement[];
  /** The texts that can be merged. */
  texts: MergedText[];
  /** The texts that are not merged until these annotators have finished them. */
  unfinished: UnfinishedText[];
  /** The ids of the other texts that cannot be merged. The notices say why. */
  leftOut: string[];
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

type Row = [title: string, cell: string];

const UNITS = `What is counted
  Span F1 needs equal boundaries. Link F1 needs equal concepts too, and leaves NIL out.
  Spans that both marked: the label is the link, and all NILs are one label.
  Spans that either marked: "no mention" is one more label. Words that nobody marked are
    not counted, so these values cannot be compared with ones over tokens.
  Classes and attributes: over the spans that both marked, with the class or value as the label.
  "Not sure" is a missing value.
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

/** One line for each thing that the annotators decide. Alpha suits any number of annotators. */
export function headlineScores({ spans, links, classes, attributes }: Agreement): Row[] {
  const labelRow = (title: string, { alike, units, alpha }: LabelAgreement): Row => [
    oneLine(title),
    `alpha ${decimal(alpha)}, ${partOf(alike, units)} alike`,
  ];
  return [
    ['Spans', `F1 ${decimal(spans.f1)}`],
    ...(links.f1 === null ? [] : [['Links', `F1 ${decimal(links.f1)}`] satisfies Row]),
    ...(classes ? [labelRow('Classes', classes)] : []),
    ...Object.entries(attributes).map(([name, scores]) => labelRow(name, scores)),
  ];
}

/** Names every text that waits for an annotator. Empty if there is none. */
export function formatUnfinished(unfinished: UnfinishedText[]): string {
  const lines = unfinished.map(
    ({ id, annotators }) => `  ${oneLine(`${id} (${annotators.join(', ')})`)}\n`,
  );
  const heading = `${counted(unfinished.length, 'unfinished text')}, and who has yet to finish`;
  return unfinished.length > 0 ? `${heading}\n${lines.join('')}` : '';
}

/** Accounts for every text, as in "28 of 30 texts (19 with one annotator); 2 are unfinished". */
export function describeMerged({ texts, unfinished, leftOut }: Comparison): string {
  const singles = texts.filter((text) => !isShared(text)).length;
  const total = texts.length + unfinished.length + leftOut.length;
  const details = [
    singles > 0 && `${singles} with one annotator`,
    unfinished.length > 0 && `${unfinished.length} unfinished`,
    leftOut.length > 0 && `${leftOut.length} left out`,
  ].filter(Boolean);
  const count = `${texts.length} of ${counted(total, 'text')}`;
  return details.length > 0 ? `${count} (${details.join(', ')})` : count;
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
export function describeOpinion(
  opinion: Pick<Opinion, 'mentions' | 'attributes'>,
  text?: string,
  lookup?: ConceptLookup,
) {
  const parts = opinion.mentions.map((mention, index) => {
    const words = text === undefined ? '' : `${wordsAt(text, mention.spans)} → `;
    const { className } = mention;
    const meaning = isClassDecision(mention)
      ? className
      : describeLink(mention, lookup) + (className === undefined ? '' : ` [${className}]`);
    const attributes = describeAttributes(opinion.attributes[index]);
    return `${words}${meaning}${attributes && ` (${attributes})`}`;
  });
  return parts.join('; ') || 'No mention';
}

export function notesOf({ annotators, marks }: Opinion): string[] {
  return marks.flatMap(({ annotator, mention: { note } }) => {
    return note ? `Note${annotators.length > 1 ? ` by ${annotator}` : ''}: ${note}` : [];
  });
}

export function wordsAt(text: string | undefined, spans: Span[]): string {
  return text === undefined ? spansKey(spans) : `“${shorten(plainWords(text, spans))}”`;
}

/** Builds the output of `referent agreement --json`. Offsets count code points. */
export function agreementJson(comparison: Comparison) {
  const { annotators, overall, pairs, texts, unfinished, notices } = comparison;
  const disagreements = texts.flatMap(disagreementsJson);
  return { annotators, overall, pairs, disagreements, unfinished, notices };
}

function disagreementsJson({ id, text, disagreements }: MergedText) {
  const offsets = text === undefined ? undefined : new Offsets(text, 'codePoints');
  const mentionJson = (mention: Mention, attributes: Attributes) => {
    const { status, ids, nil, class: className } = toStored(mention);
    const inFile = mention.spans.map((span) => offsets?.toFile(span) ?? span);
    const spans = inFile.map(({ start, end }) => [start, end]);
    const words = text && plainWords(text, mention.spans);
    return { spans, text: words, status, ids, nil, class: className, attributes };
  };
  return disagreements.map(({ kind, opinions }) => ({
    document: id,
    kind,
    answers: opinions.map(({ annotators, mentions, attributes, marks }) => ({
      annotators,
      mentions: mentions.map((mention, index) => mentionJson(mention, attributes[index])),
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

function reliabilityRows(title: string, scores: Reliability | LabelAgreement): Row[] {
  const { units, kappa, alpha } = scores;
  return [
    [title, String(units)],
    ...('alike' in scores ? [['  Alike', String(scores.alike)] satisfies Row] : []),
    ["  Cohen's kappa", decimal(kappa)],
    ["  Krippendorff's alpha", decimal(alpha)],
  ];
}

function formatScores(title: string, agreement: Agreement): string {
  const { documents, spans, links, commonSpans, allSpans, classes, attributes } = agreement;
  const rows: Row[] = [
    ['Documents', String(documents)],
    ['Span F1', decimal(spans.f1)],
    ['Link F1', decimal(links.f1)],
    ...reliabilityRows('Spans that both marked', commonSpans),
    ...reliabilityRows('Spans that either marked', allSpans),
    ...(classes ? reliabilityRows('Classes', classes) : []),
    ...Object.entries(attributes).flatMap(([name, scores]) =>
      reliabilityRows(`Attribute ${oneLine(name)}`, scores),
    ),
  ];
  const lines = rows.map(([name, cell]) => `  ${name.padEnd(26)}${cell.padStart(9)}\n`);
  return `${oneLine(title)}\n${lines.join('')}`;
}

function decimal(value: number | null): string {
  return value?.toFixed(3) ?? 'undefined';
}

/**
 * Replaces control characters, so that user text cannot break the layout or send terminal escapes.
 */
export function oneLine(text: string): string {
  return text.replace(/[\p{Cc}\s]+/gu, ' ');
}
