import { align } from '../../evaluate/align';
import { scoringChoicesOf, type ScoringChoices } from '../../evaluate/choices';
import { type ClusterOptions, clusterReport } from '../../evaluate/clusters/clusterReport';
import type { FeatureTable } from '../../evaluate/clusters/features';
import { clusterReportOfMentions } from '../../evaluate/clusters/mentions';
import type { PairTable } from '../../evaluate/clusters/pairTables';
import {
  cellsByRecord,
  clusteringOf,
  readClusterTable,
  readNameTable,
  requireSameIdFormat,
  withoutEmpty,
} from '../../evaluate/clusters/recordTables';
import type { ClusterReport } from '../../evaluate/clusters/report';
import { readFeatureTable, readWeights } from '../../evaluate/clusters/tables';
import { collectCorpus, type Corpus } from '../../evaluate/corpus';
import { sameIdsOf } from '../../evaluate/corrections';
import { comparisonNotices } from '../../evaluate/notices/comparison';
import { goldNotices } from '../../evaluate/notices/gold';
import { prepareMentions } from '../../evaluate/prepare';
import { detectFormat, formatNamed } from '../../formats/registry';
import { SIDECAR_SUFFIX, textFileOf } from '../../formats/sidecar';
import type { Input, InputOptions } from '../../io/input';
import { InputError } from '../../util/problems';
import { counted, shorten } from '../../util/strings';
import { corpusFolderAt } from '../corpus/corpusFiles';
import { readCorpus } from '../corpus/corpus';
import { openInput, isFile } from '../../io/files';
import { withCorrections } from '../corpus/goldFiles';
import type { JobContext } from '../../util/jobContext';
import { alignWithGold } from './pairing';
import { loadVocabulary } from '../vocabulary/vocabulary';
import type { VocabularySettings } from '../config/linkerSettings';

/** The name for `--from` that takes a file as `record_id, cluster_id`, whatever it looks like. */
export const CLUSTER_TABLE = 'table';

/** The inherited scoring choices apply only to annotations. */
export interface ClusterRequest extends ScoringChoices {
  /** A table or annotations: a file, a folder, or `-` for stdin. So is the prediction. */
  reference: string;
  prediction: string;
  /** Paths of tables. */
  features?: string;
  names?: string;
  weights?: string;
  beta?: number;
  /** Leaves out records without a predicted cluster, and takes -1 for a cluster, as ER-Evaluation does. */
  dropUnassigned?: boolean;
  vocabulary?: VocabularySettings;
  /** Leaves out the corrections that lie beside annotations. */
  originalGold?: boolean;
  /** Overrides the detection of formats. */
  format?: string;
  encoding?: string;
}

export async function clusterReportOfFiles(
  request: ClusterRequest,
  context: JobContext,
): Promise<ClusterReport> {
  const options = { report: context.report, encoding: request.encoding, format: request.format };
  const read = async <Table>(path: string | undefined, reader: (input: Input) => Promise<Table>) =>
    path === undefined ? undefined : reader(await openInput(path, options));
  context.progress('Reading');
  const reference = await readSide(request.reference, { ...options, side: 'gold' });
  const prediction = await readSide(request.prediction, { ...options, side: 'system' });
  const features = await read(request.features, readFeatureTable);
  const weights = await read(request.weights, readWeights);
  const common = { features, weights, beta: request.beta, dropUnassigned: request.dropUnassigned };

  let report: ClusterReport;
  if (isCorpus(reference) && isCorpus(prediction)) {
    report = await reportOnCorpora([reference, prediction], request, common, context);
  } else if (!isCorpus(reference) && !isCorpus(prediction)) {
    const names = await read(request.names, readNameTable);
    const tables = [reference, prediction, ...(names ? [names] : [])];
    report = reportOnTables(tables, request, common, context);
  } else {
    const kinds = isCorpus(prediction) ? ['annotations', 'a table'] : ['a table', 'annotations'];
    const message = `this holds ${kinds[0]} and the reference ${kinds[1]}; both must be of one kind`;
    throw new InputError(request.prediction, undefined, message);
  }
  if (features) {
    warnOfGaps(features.name, 'feature', 'true cluster', undescribed(report, features), context);
  }
  return report;
}

/** The mentions that count are those that `referent evaluate` scores. */
async function reportOnCorpora(
  [original, predicted]: Corpus[],
  request: ClusterRequest,
  common: ClusterOptions,
  context: JobContext,
): Promise<ClusterReport> {
  if (request.names !== undefined) {
    throw new InputError(request.names, undefined, 'a mention is named by its text, not a table');
  }
  const { vocabulary } = request;
  const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;
  const origin = { file: request.prediction, report: context.report };
  const system = await alignWithGold(original, predicted, origin);
  const { corpus: gold, corrections } = request.originalGold
    ? { corpus: original, corrections: [] }
    : await withCorrections(original, request.reference, context.report);
  const choices = { ...scoringChoicesOf(request), knowledgeBase };
  const sides = prepareMentions(gold, system, {
    ...choices,
    sameAs: sameIdsOf(corrections, choices),
  });
  const pairs = align(sides);
  const report = clusterReportOfMentions(pairs, { ...common, ...sides.rules });
  const shared = pairs.some((pair) => pair.gold && pair.system);
  if (sides.gold.length === 0 && sides.leftOut.suggestions > 0) {
    const message =
      'this holds only suggestions that nobody has reviewed; --unreviewed scores them';
    throw new InputError(request.reference, undefined, message);
  }
  requireSharedRecords(sides.gold.length > 0, shared, sides.system.at(0)?.spanKey, request);
  const notices = [
    ...goldNotices(gold, sides),
    ...comparisonNotices({ gold, system, sides, pairs }),
  ];
  report.notes.push(...notices.map(({ message }) => message));
  if (corrections.length > 0) {
    report.notes.push(
      `The reference is scored with its ${counted(corrections.length, 'correction')}.`,
    );
  }
  return report;
}

/** The tables are the reference, the prediction and perhaps the names. */
function reportOnTables(
  tables: PairTable[],
  request: ClusterRequest,
  common: ClusterOptions,
  context: JobContext,
): ClusterReport {
  if (request.className !== undefined) {
    throw new InputError(request.reference, undefined, 'a table of clusters has no classes');
  }
  const { dropUnassigned } = request;
  const [trueCells, predictedCells, ...nameCells] = cellsByRecord(tables);
  const names = nameCells.map(withoutEmpty).at(0);
  const noise: string[] = [];
  const reference = clusteringOf(trueCells, (record, label) => {
    noise.push(label);
    return dropUnassigned ? label : `noise:${record}`;
  });
  const prediction = clusteringOf(predictedCells, (_, label) => (dropUnassigned ? label : null));
  requireSameIdFormat(reference, prediction, request.prediction);
  const known = [...reference.keys()].filter((id) => reference.get(id) !== null);
  const shared = known.some((id) => (dropUnassigned ? prediction.get(id) : prediction.has(id)));
  requireSharedRecords(known.length > 0, shared, [...prediction.keys()].at(0), request);

  const report = clusterReport(reference, prediction, { ...common, names });
  if (noise.length > 0 && !dropUnassigned) {
    const records = counted(noise.length, 'record');
    report.notes.push(`The reference labels ${records} ${noise[0]}. Each is a cluster of its own.`);
  }
  if (request.names !== undefined) {
    const unnamed = report.records.id.filter((id) => !names?.has(id));
    warnOfGaps(request.names, 'name', 'scored record', unnamed, context);
  }
  return report;
}

async function readSide(
  path: string,
  options: InputOptions & { format?: string },
): Promise<Corpus | PairTable> {
  if ((await corpusFolderAt(path)) || (await isFile(textFileOf(path) + SIDECAR_SUFFIX))) {
    return collectCorpus(path, readCorpus([path], options));
  }
  // Opened just once, as it may be a pipe.
  const input = await openInput(path, options);
  if (input.head.trim() === '') {
    throw new InputError(input.name, undefined, 'this file is empty');
  }
  // The format of mention tables has the same name, so here it can only be detected.
  if (options.format === CLUSTER_TABLE) {
    return readClusterTable(input);
  }
  const format =
    options.format === undefined ? detectFormat(input.head) : formatNamed(options.format);
  return format ? collectCorpus(path, format.read(input)) : readClusterTable(input);
}

function isCorpus(side: Corpus | PairTable): side is Corpus {
  return 'documents' in side;
}

function requireSharedRecords(
  hasReference: boolean,
  hasShared: boolean,
  predicted: string | undefined,
  request: ClusterRequest,
): void {
  if (!hasReference) {
    const what = request.className === undefined ? 'record' : `${request.className} mention`;
    throw new InputError(request.reference, undefined, `there is no ${what} with a cluster`);
  }
  if (!hasShared) {
    const example = predicted === undefined ? '' : `, such as "${shorten(predicted)}",`;
    const message = `none of its records${example} is in the reference; do both use the same ids?`;
    throw new InputError(request.prediction, undefined, message);
  }
}

/** The true clusters that have no value of any feature in the user's table. */
function undescribed({ clusters }: ClusterReport, table: FeatureTable): string[] {
  const names = table.features.map(({ name }) => name).filter((name) => name !== 'size');
  const own = clusters.features.filter(({ name }) => names.includes(name));
  const isUndescribed = (row: number) => own.every(({ values }) => values[row] === null);
  return names.length === 0 ? [] : clusters.id.filter((_, row) => isUndescribed(row));
}

function warnOfGaps(file: string, what: string, whose: string, ids: string[], context: JobContext) {
  if (ids.length > 0) {
    const message = `no ${what} for ${counted(ids.length, whose)}, such as "${shorten(ids[0])}"`;
    context.report({ severity: 'warning', file, message });
  }
}
