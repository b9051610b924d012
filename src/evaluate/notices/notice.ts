// What the notices about either side have in common.
import { compareText, counted } from '../../text/strings';
import type { Annotation } from '../annotations';
import type { ScoringOptions } from '../sides';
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

/** The gold or a system, with those of its mentions that are scored. */
interface Side {
  corpus: Corpus;
  scored: Annotation[];
  trimmed: number;
  options: ScoringOptions;
}

export function sideNotices(side: Side): (Notice | undefined)[] {
  return [checkEmpty, checkLinks, checkRepeats, checkTies, noteTrimmed].map((check) => check(side));
}

function checkEmpty({ corpus, scored, options: { className } }: Side) {
  if (scored.length > 0) {
    return undefined;
  }
  const which = className === undefined ? 'to score' : `of the class ${className}`;
  return warning(`${corpus.name} has no mentions ${which}, so every score against it is 0.`);
}

function checkLinks({ corpus, scored }: Side) {
  if (scored.length === 0 || scored.some(({ mention }) => mention.link)) {
    return undefined;
  }
  return warning(
    `None of the ${counted(scored.length, 'mention')} of ${corpus.name} has a link, so every link ` +
      'score is 0. Only the scores of mentions mean anything.',
  );
}

function checkRepeats({ corpus: { name, documents } }: Side) {
  const ids = [...documents].filter(([, copies]) => copies.length > 1).map(([id]) => id);
  if (ids.length === 0) {
    return undefined;
  }
  return info(
    `${name} repeats ${documentsNamed(ids)}. The copies are merged, and equal mentions count once.`,
  );
}

function checkTies({ corpus, scored }: Side) {
  const tied = scored.filter(({ isTied }) => isTied);
  if (tied.length === 0) {
    return undefined;
  }
  const spans = counted(new Set(tied.map(({ spanKey }) => spanKey)).size, 'span');
  const ids = examples(tied.map(({ document }) => document.id));
  return warning(
    `${corpus.name} puts ${spans} in two or more clusters or concepts at once (in ${ids}). ` +
      'In the clustering measures, such a span stands alone.',
  );
}

function noteTrimmed({ corpus, trimmed }: Side) {
  const spans = counted(trimmed, 'span');
  return trimmed > 0
    ? info(`${corpus.name} has white space at the start or end of ${spans}. It is trimmed.`)
    : undefined;
}
