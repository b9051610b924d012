import { align } from '../evaluate/align';
import { prepareSides } from '../evaluate/sides';
import { clusterReport } from '../evaluate/clusters/clusterReport';
import type { FeatureTable } from '../evaluate/clusters/features';
import { clusterReportOfMentions } from '../evaluate/clusters/mentions';
import type { Clustering } from '../evaluate/clusters/records';
import type { ClusterReport } from '../evaluate/clusters/report';
import {
  readClustering,
  readFeatureTable,
  readNames,
  readWeights,
} from '../evaluate/clusters/tables';
import { collectCorpus, type Corpus } from '../evaluate/corpus';
import { detectFormat, formatNamed } from '../formats/registry';
import { SIDECAR_SUFFIX, textFileOf } from '../formats/sidecar';
import type { Input, InputOptions } from '../text/input';
import { InputError } from '../text/problems';
import { counted, shorten } from '../text/strings';
import { readCorpus } from './corpus';
import { openInput, statIfExists } from './files';
import type { JobContext } from './jobContext';
import { loadVocabulary, type VocabularySettings } from './vocabulary';

/** The name for `--from` that takes a file as `record_id, cluster_id`, whatever it looks like. */
export const CLUSTER_TABLE = 'table';

export interface ClusterRequest {
  /** A table or annotations: a file, a folder, or `-` for stdin. So is the prediction. */
  reference: string;
  prediction: string;
  /** Paths of tables. */
  features?: string;
  names?: string;
  weights?: string;
  beta?: number;
  /** These three are for annotations. */
  vocabulary?: VocabularySettings;
  className?: string;
  ignorePrefixes?: boolean;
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
  const reference = await readSide(request.reference, options);
  const prediction = await readSide(request.prediction, options);
  const features = await read(request.features, readFeatureTable);
  const weights = await read(request.weights, readWeights);
  const common = { features, weights, beta: request.beta };

  let report: ClusterReport;
  if (isCorpus(reference) && isCorpus(prediction)) {
    if (request.names !== undefined) {
      throw new InputError(request.names, undefined, 'a mention is named by its text, not a table');
    }
    const { vocabulary, className, ignorePrefixes } = request;
    const knowledgeBase = vocabulary && (await loadVocabulary(vocabulary, context)).knowledgeBase;
    const rules = { knowledgeBase, className, ignorePrefixes };
    const sides = prepareSides(reference, prediction, rules);
    report = clusterReportOfMentions(align(sides), { ...common, ...rules });
  } else if (!isCorpus(reference) && !isCorpus(prediction)) {
    if (request.className !== undefined) {
      throw new InputError(request.reference, undefined, 'a table of clusters has no classes');
    }
    const names = await read(request.names, readNames);
    report = clusterReport(reference, prediction, { ...common, names });
    if (request.names !== undefined) {
      const unnamed = report.records.id.filter((id) => !names?.has(id));
      warnOfGaps(request.names, 'name', 'predicted record', unnamed, context);
    }
  } else {
    const kinds = isCorpus(prediction) ? ['annotations', 'a table'] : ['a table', 'annotations'];
    const message = `this holds ${kinds[0]} and the reference ${kinds[1]}; both must be of one kind`;
    throw new InputError(request.prediction, undefined, message);
  }
  requireSharedRecords(report, request);
  if (features) {
    warnOfGaps(features.name, 'feature', 'true cluster', undescribed(report, features), context);
  }
  return report;
}

async function readSide(
  path: string,
  options: InputOptions & { format?: string },
): Promise<Corpus | Clustering> {
  const isFolder = (await statIfExists(path))?.isDirectory();
  if (isFolder || (await statIfExists(textFileOf(path) + SIDECAR_SUFFIX))) {
    return collectCorpus(path, readCorpus([path], options));
  }
  // Opened just once, as it may be a pipe.
  const input = await openInput(path, options);
  if (input.head.trim() === '') {
    throw new InputError(input.name, undefined, 'this file is empty');
  }
  // A table of mentions goes by the same name, and is left to detection here.
  if (options.format === CLUSTER_TABLE) {
    return readClustering(input);
  }
  const format =
    options.format === undefined ? detectFormat(input.head) : formatNamed(options.format);
  return format ? collectCorpus(path, format.read(input)) : readClustering(input);
}

function isCorpus(side: Corpus | Clustering): side is Corpus {
  return 'documents' in side;
}

function requireSharedRecords({ counts, records }: ClusterReport, request: ClusterRequest): void {
  if (counts.referenceOnly + counts.shared === 0) {
    const what = request.className === undefined ? 'record' : `${request.className} mention`;
    throw new InputError(request.reference, undefined, `there is no ${what} with a cluster`);
  }
  if (counts.shared === 0) {
    const example = records.id.length > 0 ? `, such as "${shorten(records.id[0])}",` : '';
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
