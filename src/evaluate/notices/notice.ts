// Helpers for notices, and the checks that apply to both the gold and a system.
import type { Document } from '../../model/document';
import { spansKey } from '../../text/span';
import { compareText, counted } from '../../util/strings';
import { clusterKey, type Annotation } from '../annotations';
import type { ScoringOptions } from '../prepare';
import type { Corpus } from '../corpus';
import type { Notice } from '../report';

export function warning(message: string, remedy?: Notice['remedy']): Notice {
  return { severity: 'warning', message, remedy };
}

export function info(message: string): Notice {
  return { severity: 'info', message };
}

export function examples(names: Iterable<string>, limit = 3): string {
  const sorted = [...new Set(names)].sort(compareText);
  return [...sorted.slice(0, limit), ...(sorted.length > limit ? ['…'] : [])].join(', ');
}

export function documentsNamed(ids: string[]): string {
  return `${counted(ids.length, 'document')} (${examples(ids)})`;
}

/** The gold or a system, with its scored mentions. */
interface Side {
  corpus: Corpus;
  scored: Annotation[];
  trimmed: number;
  options: ScoringOptions;
  /** Set if neither side is about links, so that having none is no mistake. */
  classesOnly?: boolean;
}

export function sideNotices(side: Side): (Notice | undefined)[] {
  return [checkEmpty, checkLinks, checkRepeats, checkSeveralClusters, noteTrimmed].map((check) =>
    check(side),
  );
}

function checkEmpty({ corpus, scored, options: { className } }: Side) {
  if (scored.length > 0) {
    return undefined;
  }
  const which = className === undefined ? 'to score' : `of the class ${className}`;
  return warning(`${corpus.name} has no mentions ${which}, so every score against it is 0.`);
}

function checkLinks({ corpus, scored, classesOnly }: Side) {
  if (classesOnly || scored.length === 0 || scored.some(({ mention }) => mention.link)) {
    return undefined;
  }
  return warning(
    `No mention of ${corpus.name} has a link, so every link ` +
      'score is 0. Only the scores of mentions mean anything.',
  );
}

function checkRepeats({ corpus: { name, documents } }: Side) {
  const repeated = [...documents].filter(([, copies]) => copies.length > 1);
  if (repeated.length === 0) {
    return undefined;
  }
  const differing = repeated.filter(([, copies]) => areVersions(copies));
  const ids = repeated.map(([id]) => id);
  const message = `${name} repeats ${documentsNamed(ids)}. The copies are merged, and equal mentions count once.`;
  if (differing.length === 0) {
    return info(message);
  }
  const files = differing[0][1].flatMap(
    ({ source }) => source?.annotationPath?.replace(/^.*[\\/]/, '') ?? [],
  );
  const where = new Set(files).size > 1 ? `, as those in ${examples(files)} do` : '';
  return warning(`${message} Some copies agree only in part${where}. Are they two versions?`);
}

/**
 * Whether documents with one id look like conflicting versions. Documents that annotate different
 * spans, such as one file for each class, merely add up.
 */
function areVersions(copies: Document[]): boolean {
  const places = copies.flatMap(({ mentions }) => [
    ...new Set(mentions.map(({ spans }) => spansKey(spans))),
  ]);
  const contentOf = ({ mentions }: Document) =>
    JSON.stringify(mentions.map(({ spans, link }) => JSON.stringify([spans, link])).sort());
  return new Set(places).size < places.length && new Set(copies.map(contentOf)).size > 1;
}

function checkSeveralClusters({ corpus, scored }: Side) {
  const conflicting = new Map<string, string>();
  // The mentions are sorted, so those with the same span are adjacent.
  for (let index = 1; index < scored.length; index++) {
    const [previous, next] = [scored[index - 1], scored[index]];
    const isSameStart = previous.mention.spans[0].start === next.mention.spans[0].start;
    if (
      isSameStart &&
      previous.spanKey === next.spanKey &&
      clusterKey(previous) !== clusterKey(next)
    ) {
      conflicting.set(next.spanKey, next.document.id);
    }
  }
  if (conflicting.size === 0) {
    return undefined;
  }
  return warning(
    `${corpus.name} puts ${counted(conflicting.size, 'span')} in two or more clusters or concepts at once ` +
      `(in ${examples(conflicting.values())}). The clustering measures count only the most confident, ` +
      'or else the first.',
  );
}

function noteTrimmed({ corpus, trimmed }: Side) {
  return trimmed > 0
    ? info(
        `${corpus.name} has white space at the start or end of ${counted(trimmed, 'span')}. It is trimmed.`,
      )
    : undefined;
}
