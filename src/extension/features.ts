import type * as vscode from 'vscode';
import { DiskThread } from '../project/diskThread';
import { registerCorpora } from './corpora';
import { registerDeciding } from './deciding';
import { registerDecorations } from './decorations';
import { registerEvaluate } from './evaluation';
import { registerExample } from './example';
import { registerHover } from './hover';
import { History } from './history';
import { Jobs } from './jobs';
import { registerLearning } from './learning';
import { warn } from './messages';
import { OpenTexts } from './openTexts';
import { Problems } from './problems';
import { Projects } from './projects';
import type { Services } from './services';
import { registerSearchConcepts } from './searchConcepts';
import { registerQuery } from './query';
import { registerAddText } from './addText';
import { registerImportSemix } from './importSemix';
import { registerCuration } from './curation';
import { registerSetUp } from './setUp';
import { registerTeams } from './teams';
import { registerTrust } from './trust';
import { registerKeeping } from './keeping';
import { registerViews } from './views';
import { registerWordWrap } from './wordWrap';

const FEATURES = [
  registerCorpora,
  registerDeciding,
  registerDecorations,
  registerEvaluate,
  registerExample,
  registerHover,
  registerSearchConcepts,
  registerQuery,
  registerAddText,
  registerImportSemix,
  registerCuration,
  registerSetUp,
  registerTeams,
  registerTrust,
  registerKeeping,
  registerLearning,
  registerViews,
  registerWordWrap,
];

export function startFeatures(context: vscode.ExtensionContext): Services {
  const jobs = new Jobs({
    process: context.asAbsolutePath('dist/jobs.js'),
    worker: context.asAbsolutePath('dist/worker.js'),
  });
  const problems = new Problems();
  const projects = new Projects(jobs, problems);
  const disk = new DiskThread(context.asAbsolutePath('dist/disk.js'), warn);
  const texts = new OpenTexts(projects, problems, disk);
  context.subscriptions.push(jobs, problems, projects, texts);

  const services: Services = {
    context,
    history: new History(texts),
    jobs,
    problems,
    projects,
    texts,
  };
  for (const register of FEATURES) {
    register(services);
  }
  return services;
}
