import type * as vscode from 'vscode';
import { registerChooseMeaning } from './chooseMeaning';
import { registerDecorations } from './decorations';
import { registerEvaluate } from './evaluate';
import { registerHover } from './hover';
import { Jobs } from './jobs';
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
import { registerStatusBar } from './statusBar';

const FEATURES = [
  registerChooseMeaning,
  registerDecorations,
  registerEvaluate,
  registerHover,
  registerSearchConcepts,
  registerQuery,
  registerAddText,
  registerImportSemix,
  registerCuration,
  registerSetUp,
  registerStatusBar,
];

export function activate(context: vscode.ExtensionContext): void {
  const jobs = new Jobs(context.asAbsolutePath('dist/worker.js'));
  const problems = new Problems();
  const projects = new Projects(jobs, problems);
  const texts = new OpenTexts(projects, problems);
  context.subscriptions.push(jobs, problems, projects, texts);

  const services: Services = { context, jobs, problems, projects, texts };
  for (const register of FEATURES) {
    register(services);
  }
}
