import { basename } from 'node:path';
import { isReport, offlineHtml } from '../dashboard/offline';
import { clusterDisparities } from '../evaluate/clusters/disparities';
import { type ClusterFindings, clusterJson } from '../evaluate/clusters/json';
import { type ClusterReport, ERROR_METRICS, ESTIMATORS } from '../evaluate/clusters/report';
import { formatClusters } from '../evaluate/clusters/text';
import { clusterTree, DEFAULT_DEPTH } from '../evaluate/clusters/tree';
import { FORMAT_NAMES } from '../formats/registry';
import {
  CLUSTER_TABLE,
  clusterReportOfFiles,
  type ClusterRequest,
} from '../workspace/tasks/clusters';

import { statIfExists } from '../io/files';
import { checkOutput, filesOfLinker } from '../workspace/corpus/protectedFiles';
import { writeAtomically } from '../io/writer';
import { type Command, EXIT, parseOptions, UsageError } from './command';
import { INPUT_OPTIONS, optionalVocabularySettings } from './options';
import { print } from './stdout';
import type { Terminal } from './terminal';

const FORMATS = [...new Set([CLUSTER_TABLE, ...FORMAT_NAMES])];
const SCOPES = ['gold', 'all'] as const;

export const clustersCommand: Command = {
  name: 'clusters',
  summary: 'Score predicted clusters against true ones, and find where errors gather',
  usage: 'REFERENCE PREDICTION [options]',
  help: [
    'Both are tables of record_id and cluster_id, or both are annotations.',
    '',
    '--features FILE   a table of cluster_id and a column for each feature',
    '--names FILE      a table of record_id and name, for homonymy and name variation',
    '--weights KIND    uniform (default), cluster_size, or a table of cluster_id and weight',
    '--beta N          how many times as much recall counts as precision; 1 by default',
    '--drop-unassigned  leave out records without a predicted cluster, as ER-Evaluation does;',
    '                  by default each stands alone',
    '--tree METRIC     grow a regression tree of an error metric, such as error_indicator',
    `--depth N         of the tree; ${DEFAULT_DEPTH} by default`,
    '--by FEATURE      compare the subgroups of a feature with the whole',
    '--estimator NAME  what --by compares; pairwise_f by default',
    '--records         also list the errors of each record',
    '--json            print JSON',
    '--html OUT        also write the clusters, tree and disparities as one offline file',
    '--kb FILE, --class NAME, --ignore-prefixes, --exact-ids, --unreviewed, --documents gold|all,',
    '--original-gold   for annotations, as in evaluate',
    `--from FORMAT     ${FORMATS.join(', ')}; detected from the content if left out`,
    '--encoding NAME   for input that is not in UTF-8, such as windows-1252',
  ],
  run,
};

const OPTIONS = {
  features: { type: 'string' },
  names: { type: 'string' },
  weights: { type: 'string', default: 'uniform' },
  beta: { type: 'string', default: '1' },
  'drop-unassigned': { type: 'boolean' },
  tree: { type: 'string', multiple: true },
  depth: { type: 'string' },
  by: { type: 'string', multiple: true },
  estimator: { type: 'string', default: 'pairwise_f' },
  records: { type: 'boolean', default: false },
  json: { type: 'boolean' },
  html: { type: 'string' },
  kb: { type: 'string', multiple: true },
  class: { type: 'string' },
  'ignore-prefixes': { type: 'boolean' },
  'exact-ids': { type: 'boolean' },
  unreviewed: { type: 'boolean' },
  documents: { type: 'string' },
  'original-gold': { type: 'boolean' },
  ...INPUT_OPTIONS,
} as const;

type Values = ReturnType<typeof parseOptions<typeof OPTIONS>>['values'];

async function run(args: string[], terminal: Terminal): Promise<number> {
  const { values, positionals } = parseOptions(args, OPTIONS);
  const examine = examiner(values);
  const request = await requestOf(positionals, values, terminal);
  if (values.html !== undefined) {
    const tables = [request.features, request.names, request.weights];
    const inputs = [...positionals, ...tables, ...filesOfLinker(request.vocabulary)];
    await checkOutput(values.html, { inputs, isOutput: isReport });
  }
  const report = await clusterReportOfFiles(request, terminal);
  const findings = examine(report);
  if (values.html !== undefined) {
    const title = `${basename(request.prediction)} against ${basename(request.reference)}`;
    const html = await offlineHtml({ status: 'clusters', title, report }, __dirname);
    await writeAtomically(values.html, html);
  }
  report.notes.forEach((note) => terminal.say(`note: ${note}`));
  print(
    values.json
      ? `${JSON.stringify(clusterJson(report, findings), undefined, 2)}\n`
      : formatClusters(report, findings),
  );
  return EXIT.done;
}

async function requestOf(
  paths: string[],
  values: Values,
  terminal: Terminal,
): Promise<ClusterRequest> {
  const { features, names, weights, documents, encoding } = values;
  if (paths.length !== 2) {
    throw new UsageError('name the reference and one prediction');
  }
  if ([...paths, features, names, weights].filter((path) => path === '-').length > 1) {
    throw new UsageError('only one input can come from stdin');
  }
  if (values['ignore-prefixes'] && values['exact-ids']) {
    throw new UsageError('--ignore-prefixes does not go with --exact-ids');
  }
  const beta = Number(values.beta);
  if (!(beta > 0 && Number.isFinite(beta))) {
    throw new UsageError(`--beta takes a number above 0, not "${values.beta}"`);
  }
  const hasWeightFile = weightingOf(values) === 'supplied';
  if (hasWeightFile && weights !== '-' && !(await statIfExists(weights))) {
    throw new UsageError(`--weights takes uniform, cluster_size or a file, not "${weights}"`);
  }

  return {
    reference: paths[0],
    prediction: paths[1],
    features,
    names,
    weights: hasWeightFile ? weights : undefined,
    beta,
    dropUnassigned: values['drop-unassigned'],
    vocabulary: await optionalVocabularySettings(values.kb, terminal),
    className: values.class,
    ignorePrefixes: values['ignore-prefixes'],
    exactIds: values['exact-ids'],
    unreviewed: values.unreviewed,
    documents: documents === undefined ? undefined : oneOf('--documents', documents, SCOPES),
    originalGold: values['original-gold'],
    format: values.from === undefined ? undefined : oneOf('--from', values.from, FORMATS),
    encoding,
  };
}

/** Checks the options at once, so that a slip is told before large files are read. */
function examiner(values: Values): (report: ClusterReport) => ClusterFindings {
  const metrics = (values.tree ?? []).map((name) => oneOf('--tree', name, ERROR_METRICS));
  const estimator = oneOf('--estimator', values.estimator, ESTIMATORS);
  const weighting = weightingOf(values);
  if (values.depth !== undefined && (metrics.length === 0 || !/^\d+$/.test(values.depth))) {
    throw new UsageError('--depth takes a whole number, and goes with --tree');
  }
  const depth = Number(values.depth ?? DEFAULT_DEPTH);
  return (report) => {
    const features = report.clusters.features.map(({ name }) => name);
    return {
      weighting,
      estimator,
      trees: metrics.map((metric) => {
        return { metric, nodes: clusterTree(report, metric, { depth, weighting }) };
      }),
      disparities: (values.by ?? []).map((name) =>
        clusterDisparities(report, oneOf('--by', name, features), { estimator, weighting }),
      ),
      withRecords: values.records,
    };
  };
}

function weightingOf({ weights }: Values): ClusterFindings['weighting'] {
  return weights === 'uniform' || weights === 'cluster_size' ? weights : 'supplied';
}

function oneOf<Name extends string>(option: string, given: string, names: readonly Name[]): Name {
  const name =
    names.find((candidate) => candidate === given) ??
    names.find((candidate) => candidate.toLowerCase() === given.toLowerCase());
  if (name === undefined) {
    throw new UsageError(`${option} must be one of ${names.join(', ')}, not "${given}"`);
  }
  return name;
}
