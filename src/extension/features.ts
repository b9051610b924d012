import { join } from 'node:path';
import * as vscode from 'vscode';
import { registerAnnotate } from './features/annotate';
import { registerCorpora } from './features/corpora';
import { registerEvaluation } from './features/evaluation';
import { registerHighlight } from './features/highlight';
import { registerKnowledgeBase } from './features/knowledgeBase';
import { registerLearning } from './features/learning';
import { registerPersistence } from './features/persistence';
import { registerQuery } from './features/query';
import { registerScheme } from './features/scheme';
import { registerSetUp } from './features/setUp';
import { registerSuggesters } from './features/suggesters';
import { registerTeams } from './features/teams';
import { registerTrust } from './features/trust';
import { registerViews } from './features/views';
import { Commands } from './state/commands';
import { FileWatcher } from './state/fileWatcher';
import { Jobs } from './state/jobs';
import { OpenTexts } from './state/openTexts';
import { providePackedFiles } from './ui/packedFiles';
import { Problems } from './ui/problems';
import { Projects } from './state/projects';
import type { Services } from './state/services';
import { Backups } from '../annotations/backups';
import { Scheduler } from '../util/scheduler';
import { showFailure } from './ui/messages';

const FEATURES = [
  registerCorpora,
  registerAnnotate,
  registerHighlight,
  registerEvaluation,
  registerKnowledgeBase,
  registerQuery,
  registerScheme,
  registerSetUp,
  registerSuggesters,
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
  const projects = new Projects(jobs, problems, extensionContext.workspaceState);
  const scheduler = new Scheduler(showFailure);
  const files = new FileWatcher(scheduler);
  const backups = new Backups(join(extensionContext.globalStorageUri.fsPath, 'backups'));
  const shared = { backups, files, problems, projects, scheduler };
  const texts = new OpenTexts(shared);
  const { saver, store } = texts;
  const { subscriptions } = extensionContext;
  const commands = new Commands(subscriptions, scheduler);
  subscriptions.push(providePackedFiles(), jobs, problems, projects, files, texts, scheduler);

  const services = { ...shared, commands, extensionContext, jobs, saver, store, texts };
  subscriptions.push(
    vscode.commands.registerCommand('_referent.whenIdle', () => whenIdle(services)),
  );
  for (const register of FEATURES) {
    register(services);
  }
  return services;
}

/** Resolves when loading, commands, saving and linking have finished. Tests wait for this instead of a time. */
async function whenIdle({ projects, scheduler }: Services): Promise<void> {
  await projects.whenLoaded();
  await scheduler.whenIdle();
}
