// What the notices about either side have in common.
import { groupBy } from '../../text/collections';
import { compareText, counted } from '../../text/strings';
import { forEachPlace } from '../align';
import { clusterKey, type Annotation } from '../annotations';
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

function checkSeveralClusters({ corpus, scored }: Side) {
  const hedged = new Map<string, string>();
  forEachPlace({ gold: scored, system: [] }, ({ gold: atPlace }) => {
    for (const atSpan of atPlace.length > 1
      ? groupBy(atPlace, ({ spanKey }) => spanKey).values()
      : []) {
      if (new Set(atSpan.map(clusterKey)).size > 1) {
        hedged.set(atSpan[0].spanKey, atSpan[0].document.id);
      }
    }
  });
  if (hedged.size === 0) {
    return undefined;
  }
  return warning(
    `${corpus.name} puts ${counted(hedged.size, 'span')} in two or more clusters or concepts at once ` +
      `(in ${examples(hedged.values())}). The clustering measures count only the most confident, ` +
      'or else the first.',
  );
}

function noteTrimmed({ corpus, trimmed }: Side) {
  const spans = counted(trimmed, 'span');
  return trimmed > 0
    ? info(`${corpus.name} has white space at the start or end of ${spans}. It is trimmed.`)
    : undefined;
}
