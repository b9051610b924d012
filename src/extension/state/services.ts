import type * as vscode from 'vscode';
import type { Commands } from './commands';
import type { FileWatcher } from './fileWatcher';
import type { Jobs } from './jobs';
import type { OpenTexts } from './openTexts';
import type { Problems } from '../ui/problems';
import type { Projects } from './projects';
import type { Backups } from '../../annotations/backups';
import type { Saver } from '../../annotations/saver';
import type { AnnotationStore } from '../../annotations/store';
import type { Scheduler } from '../../util/scheduler';

/** What the features share. Each feature adds its own disposables to `extensionContext.subscriptions`. */
export interface Services {
  backups: Backups;
  commands: Commands;
  extensionContext: vscode.ExtensionContext;
  files: FileWatcher;
  jobs: Jobs;
  problems: Problems;
  projects: Projects;
  saver: Saver;
  scheduler: Scheduler;
  store: AnnotationStore;
  texts: OpenTexts;
}
