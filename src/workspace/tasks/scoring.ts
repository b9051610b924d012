// The steps from corpora to a report that the command line, the editor and the library share.
import { withImplied } from '../../evaluate/choices';
import { sameIdsOf } from '../../evaluate/corrections';
import { documentsOf, type Corpus } from '../../evaluate/corpus';
import { evaluate, type EvaluationOptions } from '../../evaluate/evaluate';
import type { Evaluation, GoldSummary, Notice, Report } from '../../evaluate/report';
import { sum } from '../../util/collections';
import { InputError, type Problem, type ReportProblem } from '../../util/problems';
import { counted } from '../../util/strings';
import { withCorrections } from '../corpus/goldFiles';

export interface Corpora {
  gold: Corpus;
  systems: Corpus[];
  /** The gold's path, if the corrections beside it are to be applied. */
  goldPath?: string;
  /** The ids of documents that the caller leaves out on all sides, and tells the user about. */
  omitted?: ReadonlySet<string>;
}

/** Returns the report, the corrected gold, and the corrections that were applied. */
export async function scoreCorpora(
  { gold: original, systems, goldPath, omitted = new Set() }: Corpora,
  given: EvaluationOptions,
  report: ReportProblem,
) {
  const options = withImplied(given);
  systems.forEach((system) => requireOwnFiles(original, system));
  const { corpus: gold, corrections } =
    goldPath === undefined
      ? { corpus: original, corrections: [] }
      : await withCorrections(original, goldPath, report);
  const kept = (corpus: Corpus) =>
    omitted.size === 0
      ? corpus
      : { ...corpus, documents: new Map([...corpus.documents].filter(([id]) => !omitted.has(id))) };
  const sameAs = sameIdsOf(corrections, options);
  const result = evaluate(kept(gold), systems.map(kept), { ...options, sameAs });
  if (omitted.size === 0) {
    requireScorable(result, { gold, systems }, options);
  }
  return { result, gold, corrections };
}

/** Throws if a report's scores would say nothing about the systems. */
export function requireScorable(
  report: Report,
  { gold, systems }: Corpora,
  options: EvaluationOptions,
): void {
  if (!options.literal) {
    requireMentions(report.gold);
    systems.forEach((system) => requireSharedDocuments(gold, system, options));
  }
}

/**
 * Throws if one side's folder contains the other side, which would then agree with itself. The same
 * files may be both sides, since some formats hold gold and predictions together.
 */
export function requireOwnFiles(gold: Corpus, system: Corpus): void {
  const [ofGold, ofSystem] = [gold, system].map(
    (corpus) => new Set(documentsOf(corpus).flatMap(({ source }) => source?.annotationPath ?? [])),
  );
  const shared = [...ofSystem].filter((file) => ofGold.has(file));
  const [outer, inner] = ofGold.size > ofSystem.size ? [gold, system] : [system, gold];
  const repeatsDocuments = [...outer.documents.values()].some(({ length }) => length > 1);
  if (shared.length > 0 && ofGold.size !== ofSystem.size && repeatsDocuments) {
    const message = `this folder also holds ${inner.name}, which would be scored against itself; keep the two apart`;
    throw new InputError(outer.name, undefined, message);
  }
}

/** A score of 0 against nothing says nothing about a system. */
function requireMentions({ name, mentions, unreviewed, unsure }: GoldSummary): void {
  if (mentions > 0) {
    return;
  }
  let cause = unsure > 0 ? 'its mentions are marked as not sure' : 'it has no mentions';
  if (unreviewed > 0) {
    cause =
      `it holds ${counted(unreviewed, 'suggestion')} that nobody has reviewed. Is it a system's ` +
      'output? The gold comes first. The option "unreviewed" takes suggestions for gold';
  }
  throw new InputError(name, undefined, `there is no gold to score against: ${cause}`);
}

function requireSharedDocuments(gold: Corpus, system: Corpus, options: EvaluationOptions): void {
  const ids = [...system.documents.keys()];
  if (options.documents === 'all' || ids.length === 0 || ids.some((id) => gold.documents.has(id))) {
    return;
  }
  const [inGold] = gold.documents.keys();
  const message =
    `none of its documents, such as "${ids[0]}", is among the gold's, such as "${inGold}"; ` +
    'do both sides name documents alike?';
  throw new InputError(system.name, undefined, message);
}

/** Counts the skipped records of each file, in the order in which the files were read. */
export function skippedRecords(problems: readonly Problem[]): Evaluation['skipped'] {
  const counts = new Map<string, number>();
  for (const { file } of problems.filter(({ severity }) => severity === 'error')) {
    counts.set(file, (counts.get(file) ?? 0) + 1);
  }
  return Array.from(counts, ([file, records]) => ({ file, records }));
}

/** Returns all notices with warnings first, starting with the warning about skipped records. */
export function allNotices(report: Report, skipped: Evaluation['skipped'], further: Notice[]) {
  const records = sum(skipped.map((file) => file.records));
  const misplaced = report.systems.some((system) => system.misplaced > 0);
  const but = misplaced ? ", except that a system's mention on other words counts as extra" : '';
  const message = `The input was read in part: the scores leave out ${counted(records, 'skipped record')}${but}.`;
  const partial: Notice[] = records > 0 ? [{ severity: 'warning', message }] : [];
  return [...partial, ...report.notices, ...further].sort(
    (a, b) => Number(b.severity === 'warning') - Number(a.severity === 'warning'),
  );
}
