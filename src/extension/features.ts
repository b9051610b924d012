import type * as vscode from 'vscode';
import { DiskThread } from '../annotations/diskThread';
import { registerCorpora } from './features/corpora';
import { registerAnnotate } from './features/annotate';
import { registerDecorations } from './features/highlight/decorations';
import { registerEvaluate } from './features/evaluation';
import { registerExample } from './features/setUp/example';
import { registerHover } from './features/highlight/hover';
import { History } from './state/history';
import { Jobs } from './state/jobs';
import { registerLearning } from './features/learning';
import { warn } from './ui/messages';
import { OpenTexts } from './state/openTexts';
import { Problems } from './ui/problems';
import { Projects } from './state/projects';
import type { Services } from './state/services';
import { registerSearchConcepts } from './features/knowledgeBase/searchConcepts';
import { registerQuery } from './features/query';
import { registerAddText } from './features/setUp/addText';
import { registerImportSemix } from './features/setUp/importSemix';
import { registerCuration } from './features/knowledgeBase/curation';
import { registerSetUp } from './features/setUp/setUp';
import { registerTeams } from './features/teams';
import { registerTrust } from './features/trust';
import { registerPersistence } from './features/persistence';
import { registerViews } from './features/views';
import { registerWordWrap } from './features/highlight/wordWrap';

const FEATURES = [
  registerCorpora,
  registerAnnotate,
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
  registerPersistence,
  registerLearning,
  registerViews,
  registerWordWrap,
];

export function startFeatures(extensionContext: vscode.ExtensionContext): Services {
  const jobs = new Jobs({
    process: extensionContext.asAbsolutePath('dist/jobs.js'),
    worker: extensionContext.asAbsolutePath('dist/worker.js'),
  });
  const problems = new Problems();
  const projects = new Projects(jobs, problems);
  const disk = new DiskThread(extensionContext.asAbsolutePath('dist/disk.js'), warn);
  const texts = new OpenTexts(projects, problems, disk);
  extensionContext.subscriptions.push(jobs, problems, projects, texts);

  const services: Services = {
    extensionContext,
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
