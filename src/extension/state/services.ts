import type * as vscode from 'vscode';
import type { Commands } from './commands';
import type { FileWatcher } from './fileWatcher';
import type { History } from './history';
import type { Jobs } from './jobs';
import type { OpenTexts } from './openTexts';
import type { Problems } from '../ui/problems';
import type { Projects } from './projects';

/** What the features share. Each feature adds its own disposables to `context.subscriptions`. */
export interface Services {
  commands: Commands;
  extensionContext: vscode.ExtensionContext;
  files: FileWatcher;
  history: History;
  jobs: Jobs;
  problems: Problems;
  projects: Projects;
  texts: OpenTexts;
}
