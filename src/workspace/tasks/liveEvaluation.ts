// The dashboard's jobs. `startScoring` gives the first scores and errors, and keeps the corpora
// in its thread. There, `rescore` follows each fix. `analyse` makes the full report in another thread.
import { isDeepStrictEqual } from 'node:util';
import { scoringChoicesOf } from '../../evaluate/choices';
import { collectCorpus, documentsOf, type Corpus } from '../../evaluate/corpus';
import { hasDecisions } from '../../evaluate/judged';
import { LiveScores } from '../../evaluate/live/liveScores';
import type { Evaluation } from '../../evaluate/report';
import { SIDECAR_SUFFIX } from '../../formats/sidecar';
import { isPacked } from '../../io/archive';
import { serializeValue } from '../../io/serialized';
import { splitJson } from '../../io/splitJson';
import { collect, sum } from '../../util/collections';
import type { JobContext } from '../../util/jobContext';
import { InputError, recording, type Problem } from '../../util/problems';
import { readCorpus, type CorpusOptions } from '../corpus/corpus';
import { correctionsFileOf, readCorrections } from '../corpus/goldFiles';
import {
  evaluateFiles,
  filesReport,
  readSides,
  textsOf,
  type EvaluationRequest,
} from './evaluation';
import { requireOwnFiles, requireScorable, skippedRecords } from './scoring';

/** With more mentions, in the gold and the systems together, a full report takes several gigabytes. */
export const MAX_ANALYSED_MENTIONS = 800_000;

/** How many errors the first report lists, if a full report will follow and if none will. */
const FIRST_ERRORS = { usual: 500, tooLarge: 10_000 };

/** Sending more characters to the page would delay the first scores. */
const LONG_TEXT = 200_000;

/** The state of the thread that has run `startScoring`. */
let kept: { scores: LiveScores; request: EvaluationRequest; problems: Problem[] } | undefined;

export async function startScoring(request: EvaluationRequest, context: JobContext) {
  const { report, problems } = recording(context.report);
  const sides = await readSides(request, { ...context, report });
  const { original, systems, documents, vocabulary, answers } = sides;
  systems.forEach((system) => requireOwnFiles(original, system));
  const corrections = await readCorrections(request.gold, report);

  context.progress('Scoring');
  const all = [original, ...systems].flatMap(documentsOf);
  const isTooLarge = sum(all.map(({ mentions }) => mentions.length)) > MAX_ANALYSED_MENTIONS;
  const errorLimit = FIRST_ERRORS[isTooLarge ? 'tooLarge' : 'usual'];
  const options = {
    ...scoringChoicesOf(request),
    documents,
    knowledgeBase: vocabulary?.knowledgeBase,
    errorLimit,
  };
  const scores = new LiveScores({ original, corrections }, systems, options);
  const result = scores.firstReport();
  requireScorable(result, { gold: original, systems }, options);
  kept = { scores, request, problems };

  const listed = new Set(
    result.systems.flatMap(({ cases = [] }) => cases).map((one) => one.documentId),
  );
  const [gold, ...others] = [original, ...systems].map((corpus) => withDocuments(corpus, listed));
  const count = scores.correctionCount;
  const evaluation: Evaluation = {
    ...filesReport(result, request, { ...sides, problems, skipped: skippedRecords(problems) }),
    corrected: count > 0 ? { count, original: {} } : undefined,
    ...textsOf(gold, others, await isPacked(request.gold)),
  };
  const outputs = new Map(Array.from(answers, ([name, output]) => [name, serializeValue(output)]));
  const { forPage, longTexts } = withoutLongTexts(evaluation);
  return { evaluation: splitJson(forPage), longTexts, corrections, outputs, isTooLarge };
}

/** The page shows no document before the full report, so a long text is left empty for it. */
function withoutLongTexts(evaluation: Evaluation) {
  const long = Object.entries(evaluation.texts ?? {}).filter(([, text]) => text.length > LONG_TEXT);
  const emptied = Object.fromEntries(long.map(([id]) => [id, '']));
  return {
    forPage: { ...evaluation, texts: { ...evaluation.texts, ...emptied } } as Evaluation,
    longTexts: Object.fromEntries(long),
  };
}

function withDocuments(corpus: Corpus, ids: ReadonlySet<string>): Corpus {
  return { ...corpus, documents: new Map([...corpus.documents].filter(([id]) => ids.has(id))) };
}

/** Runs in the same thread, once the first scores are on their way to the page. */
export function prepareRescoring(): void {
  kept?.scores.prepareForUpdates();
}

/**
 * Reads the corrections and these sidecars again, and returns what that changes. Returns undefined if
 * scoring must start afresh: the thread is a new one, or more has changed than mentions.
 */
export async function rescore({ sidecars }: { sidecars: string[] }) {
  if (!kept) {
    return undefined;
  }
  const { scores, request, problems: earlier } = kept;
  const { report, problems } = recording(() => undefined);
  let original: Corpus | undefined = scores.gold.original;
  for (const sidecar of sidecars) {
    original &&= await withSidecarRead(original, sidecar, { encoding: request.encoding, report });
  }
  const corrections = await readCorrections(request.gold, report);
  if (!original) {
    return undefined;
  }
  // A line that cannot be read moves no score, but the full report must tell of it.
  const files = [...sidecars, correctionsFileOf(request.gold)];
  kept.problems = [...earlier.filter(({ file }) => !files.includes(file)), ...problems];
  const isSame =
    original === scores.gold.original &&
    isDeepStrictEqual(corrections, scores.gold.corrections) &&
    kept.problems.length === earlier.length;
  return isSame ? 'unchanged' : { update: scores.update({ original, corrections }), corrections };
}

async function withSidecarRead(gold: Corpus, sidecar: string, options: CorpusOptions) {
  const old = documentsOf(gold).find(({ source }) => source?.annotationPath === sidecar);
  if (!old || !sidecar.endsWith(SIDECAR_SUFFIX) || gold.documents.get(old.id)?.length !== 1) {
    return undefined;
  }
  const { id } = old;
  const read = await collect(readCorpus([sidecar], { ...options, side: 'gold' })).catch(
    (error: unknown) => (error instanceof InputError ? [] : Promise.reject(error as Error)),
  );
  if (read.length !== 1 || read[0].text !== old.text) {
    return undefined;
  }
  const fresh = await collectCorpus(gold.name, [{ ...read[0], id }]);
  const isAsKnown =
    isDeepStrictEqual(fresh.documents.get(id)?.[0].mentions, old.mentions) &&
    fresh.decidedIn?.has(id) === gold.decidedIn?.has(id);
  if (isAsKnown) {
    return gold;
  }
  const decidedElsewhere = [...(gold.decidedIn ?? [])].filter((other) => other !== id);
  const changed = {
    ...gold,
    documents: new Map([...gold.documents, ...fresh.documents]),
    decidedIn: new Set([...decidedElsewhere, ...(fresh.decidedIn ?? [])]),
  };
  // The first decision in a gold turns all its other mentions into suggestions.
  return hasDecisions(changed) === hasDecisions(gold) ? changed : undefined;
}

/** Returns the full report, without the parts whose digests are `known`. */
export async function analyse(
  request: EvaluationRequest & { known: string[] },
  context: JobContext,
) {
  return splitJson(await evaluateFiles(request, context), request.known);
}
