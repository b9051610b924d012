import { CONFLICT_KINDS, type ConflictKind } from '../../kb/curation/conflicts';
import type { CurationSummary } from '../../kb/curation/curate';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import type { SourceSummary } from '../../kb/source';
import { describeProblem } from '../../util/problems';
import { counted, shorten } from '../../util/strings';

export interface ReportOptions {
  /** Lists the conflicts, instead of only counting them. */
  withConflicts?: boolean;
  /** How a path is shown. */
  nameOf?: (path: string) => string;
}

/** What was read, what was skipped and what curation found, as plain text. */
export function describeKnowledgeBase(
  { summary, compiled: { curation } }: KnowledgeBase,
  { withConflicts = false, nameOf = (path) => path }: ReportOptions,
): string {
  const lines = [
    ...summary.sources.map(
      (source) => `${nameOf(source.path)} (${source.format}): ${describeSource(source)}`,
    ),
    `${counted(curation.variants, 'variant')} made, ${counted(curation.overrides, 'override')} read`,
    ...describeConflicts(curation, withConflicts, nameOf),
  ];
  return `${lines.join('\n')}\n`;
}

function describeSource({
  concepts,
  labels,
  obsolete,
  unlabelled,
  exactMatches,
  skipped,
  unread,
}: SourceSummary): string {
  const parts = [
    counted(concepts, 'concept'),
    counted(labels, 'label'),
    obsolete > 0 && counted(obsolete, 'obsolete concept'),
    unlabelled > 0 && `${counted(unlabelled, 'concept')} without a label`,
    exactMatches !== undefined && counted(exactMatches, 'exact mapping'),
    skipped > 0 && `${counted(skipped, 'record')} skipped`,
  ];
  const notRead = unread ? `; not read: ${shorten(unread.join(', '), 200)}` : '';
  return parts.filter(Boolean).join(', ') + notRead;
}

function describeConflicts(
  { conflicts }: CurationSummary,
  inFull: boolean,
  nameOf: (path: string) => string,
): string[] {
  return Object.entries(CONFLICT_KINDS).flatMap(([kind, title]) => {
    const { count, listed } = conflicts[kind as ConflictKind];
    const heading = `${title}: ${count.toLocaleString('en')}`;
    if (count === 0 || !inFull) {
      return count === 0 ? [] : [heading];
    }
    const items = listed.map(({ file, line, message }) =>
      file === undefined
        ? message
        : describeProblem({ severity: 'warning', file: nameOf(file), line, message }),
    );
    const rest =
      count > listed.length ? [`and ${(count - listed.length).toLocaleString('en')} more`] : [];
    return ['', heading, ...[...items, ...rest].map((item) => `  ${item}`)];
  });
}
