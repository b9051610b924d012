import type * as vscode from 'vscode';
import { DiskThread } from '../annotations/diskThread';
import { registerAnnotate } from './features/annotate';
import { registerCorpora } from './features/corpora';
import { registerEvaluation } from './features/evaluation';
import { registerHighlight } from './features/highlight';
import { registerKnowledgeBase } from './features/knowledgeBase';
import { registerLearning } from './features/learning';
import { registerPersistence } from './features/persistence';
import { registerQuery } from './features/query';
import { registerSetUp } from './features/setUp';
import { registerTeams } from './features/teams';
import { registerTrust } from './features/trust';
import { registerViews } from './features/views';
import { Commands } from './state/commands';
import { FileWatcher } from './state/fileWatcher';
import { History } from './state/history';
import { Jobs } from './state/jobs';
import { warn } from './ui/messages';
import { OpenTexts } from './state/openTexts';
import { Problems } from './ui/problems';
import { Projects } from './state/projects';
import type { Services } from './state/services';

const FEATURES = [
  registerCorpora,
  registerAnnotate,
  registerHighlight,
  registerEvaluation,
  registerKnowledgeBase,
  registerQuery,
  registerSetUp,
  registerTeams,
  registerTrust,
  registerPersistence,
  registerLearning,
  registerViews,
];

export function startFeatures(extensionContext: vscode.ExtensionContext): Services {
  const jobs = new Jobs({
    process: extensionContext.asAbsolutePath('dist/jobs.js'),
    worker: extensionContext.asAbsolutePath('dist/worker.js'),
  });
  const problems = new Problems();
  const projects = new Projects(jobs, problems);
  const disk = new DiskThread(extensionContext.asAbsolutePath('dist/disk.js'), warn);
  const files = new FileWatcher();
  const texts = new OpenTexts(projects, problems, disk, files);
  extensionContext.subscriptions.push(jobs, problems, projects, files, texts);

  const services: Services = {
    commands: new Commands(extensionContext.subscriptions),
    extensionContext,
    files,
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
