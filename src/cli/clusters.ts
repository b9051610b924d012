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
import { pathOnDisk } from '../io/archive';
import { statIfExists } from '../io/files';
import { checkOutput, filesOfLinker } from '../workspace/corpus/protectedFiles';
import { writeAtomically } from '../io/writer';
import { defineCommand, flag, oneOf, repeatable, single, UsageError, type Flags } from './command';
import {
  checkIdFlags,
  inputOptions,
  KB_OPTION,
  optionalSettings,
  refuseRepeatedStdin,
  SCORING_OPTIONS,
} from './options';
import { print, printJson } from './stdout';
import type { Terminal } from './terminal';

const OPTIONS = {
  features: single('--features <FILE>', 'a table of cluster_id and a column for each feature'),
  names: single('--names <FILE>', 'a table of record_id and name, for homonymy and name variation'),
  weights: single(
    '--weights <KIND>',
    'uniform (default), cluster_size, or a table of cluster_id and weight',
  ),
  beta: single(
    '--beta <N>',
    'how many times as much recall counts as precision; 1 by default',
    parseBeta,
  ),
  dropUnassigned: flag(
    '--drop-unassigned',
    'leave out records without a predicted cluster, as ER-Evaluation does; by default each stands alone',
  ),
  trees: repeatable(
    '--tree <METRIC>',
    'grow a regression tree of an error metric, such as error_indicator',
    oneOf('--tree', ERROR_METRICS),
  ),
  depth: single('--depth <N>', `of the tree; ${DEFAULT_DEPTH} by default`),
  by: repeatable('--by <FEATURE>', 'compare the subgroups of a feature with the whole'),
  estimator: single(
    '--estimator <NAME>',
    'what --by compares; pairwise_f by default',
    oneOf('--estimator', ESTIMATORS),
  ),
  records: flag('--records', 'also list the errors of each record'),
  json: flag('--json', 'print JSON'),
  html: single('--html <OUT>', 'also write the clusters, tree and disparities as one offline file'),
  kb: KB_OPTION,
  ...SCORING_OPTIONS,
  ...inputOptions([...new Set([CLUSTER_TABLE, ...FORMAT_NAMES])]),
};

type ClusterFlags = Flags<typeof OPTIONS>;

export const clustersCommand = defineCommand({
  name: 'clusters',
  summary: 'Score predicted clusters against true ones, and find where errors gather',
  usage: 'REFERENCE PREDICTION [options]',
  details:
    'Both are tables of record_id and cluster_id, or both are annotations. ' +
    'The options from --kb to --original-gold are for annotations, as in evaluate.',
  options: OPTIONS,

  async run(paths, flags, terminal) {
    const request = await requestOf(paths, flags, terminal);
    if (flags.html !== undefined) {
      const tables = [request.features, request.names, request.weights];
      const inputs = [...paths, ...tables, ...(await filesOfLinker(request.vocabulary))];
      await checkOutput(flags.html, { inputs, isOutput: isReport });
    }
    const report = await clusterReportOfFiles(request, terminal);
    const findings = findingsOf(report, flags);
    if (flags.html !== undefined) {
      const title = `${basename(request.prediction)} against ${basename(request.reference)}`;
      const html = await offlineHtml({ status: 'clusters', title, report }, __dirname);
      await writeAtomically(flags.html, html);
    }
    report.notes.forEach((note) => terminal.say(`note: ${note}`));
    if (flags.json) {
      printJson(clusterJson(report, findings));
    } else {
      print(formatClusters(report, findings));
    }
  },
});

function parseBeta(written: string): number {
  const beta = Number(written);
  if (!(beta > 0 && Number.isFinite(beta))) {
    throw new UsageError(`--beta takes a number above 0, not "${written}"`);
  }
  return beta;
}

/** Checks the options, so that a mistake is reported before large files are read. */
async function requestOf(
  paths: string[],
  flags: ClusterFlags,
  terminal: Terminal,
): Promise<ClusterRequest> {
  if (flags.depth !== undefined && (!flags.trees || !/^\d+$/.test(flags.depth))) {
    throw new UsageError('--depth takes a whole number, and goes with --tree');
  }
  if (paths.length !== 2) {
    throw new UsageError('name the reference and one prediction');
  }
  refuseRepeatedStdin([...paths, flags.features, flags.names, flags.weights]);
  checkIdFlags(flags);
  const weights = weightingOf(flags) === 'supplied' ? flags.weights : undefined;
  if (weights !== undefined && weights !== '-' && !(await statIfExists(pathOnDisk(weights)))) {
    throw new UsageError(`--weights takes uniform, cluster_size or a file, not "${weights}"`);
  }
  const [reference, prediction] = paths;
  const vocabulary = await optionalSettings(flags.kb, terminal);
  return { beta: 1, ...flags, reference, prediction, weights, vocabulary };
}

function findingsOf(report: ClusterReport, flags: ClusterFlags): ClusterFindings {
  const { trees = [], by = [], estimator = 'pairwise_f', records: withRecords = false } = flags;
  const weighting = weightingOf(flags);
  const depth = Number(flags.depth ?? DEFAULT_DEPTH);
  const features = report.clusters.features.map(({ name }) => name);
  return {
    weighting,
    estimator,
    trees: trees.map((metric) => {
      return { metric, nodes: clusterTree(report, metric, { depth, weighting }) };
    }),
    disparities: by
      .map(oneOf('--by', features))
      .map((feature) => clusterDisparities(report, feature, { estimator, weighting })),
    withRecords,
  };
}

function weightingOf({ weights = 'uniform' }: ClusterFlags): ClusterFindings['weighting'] {
  return weights === 'uniform' || weights === 'cluster_size' ? weights : 'supplied';
}
