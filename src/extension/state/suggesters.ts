import { relative } from 'node:path';
import * as vscode from 'vscode';
import type { AnnotatedFile } from '../../annotations/annotatedFile';
import { withForwardSlashes } from '../../io/files';
import { idOfFile } from '../../model/document';
import { extent } from '../../text/span';
import type { Problem } from '../../util/problems';
import { Debouncer } from '../../util/scheduler';
import type { LinkResult } from '../../worker/linkerService';
import type { LinkerThreads } from '../../worker/linkerThreads';
import type { SuggesterSetup } from '../../worker/suggesterService';
import { SuggesterThread } from '../../worker/suggesterThread';
import { forgetAnswers } from '../../workspace/suggesters/suggesters';
import { describeInWorkspace, inertLabel, inertMessage } from '../ui/messages';
import type { Problems } from '../ui/problems';
import { sendFromEditor } from './projectTrust';
import { watchPaths } from './watch';

/** A model writes its output in many pieces. */
const REREAD_DELAY_MS = 400;
/** A quicker answer would only make the status bar flicker. */
const BUSY_AFTER_MS = 1000;

interface Dependencies {
  folder: string;
  workerFile: string;
  linker: LinkerThreads;
  problems: Problems;
}

/** Passes the open texts to a project's suggesters, and their answers to the linker. */
export class Suggesters {
  private setup: SuggesterSetup = {};
  private thread?: SuggesterThread;
  /** What lives as long as the thread. */
  private resources: vscode.Disposable[] = [];
  private readonly texts = new Map<string, { file: AnnotatedFile; relink(): void }>();
  private readonly busy = new Map<string, vscode.Disposable>();
  /** The suggesters whose failure has had its notification. */
  private readonly announced = new Set<string>();

  constructor(private readonly dependencies: Dependencies) {}

  /** Takes the suggesters that have consent. A model stays running while the list is the same. */
  use({ suggesters = [], configFile }: SuggesterSetup): void {
    const contentOf = (all: SuggesterSetup['suggesters'] = []) =>
      JSON.stringify(all.map(({ line, ...settings }) => settings));
    const isSame = contentOf(suggesters) === contentOf(this.setup.suggesters);
    this.setup = { suggesters, configFile };
    if (!isSame) {
      this.restart();
    }
  }

  /** `relink` is called when there is more to say about the text. */
  follow(file: AnnotatedFile, relink: () => void): vscode.Disposable {
    const path = file.textPath;
    this.texts.set(path, { file, relink });
    return new vscode.Disposable(() => {
      if (this.texts.get(path)?.file === file) {
        this.texts.delete(path);
        this.thread?.forget(path);
        this.dependencies.linker.setProposals(path, undefined);
      }
    });
  }

  /** Call this when a whole text has been linked. It does not wait for the answers. */
  ask(path: string, text: string, { questions }: LinkResult): void {
    const file = this.texts.get(path)?.file;
    if (this.thread && file?.currentText === text) {
      const id = idOfFile(withForwardSlashes(relative(this.dependencies.folder, path)));
      const decided = questions ? file.mentions().map(({ spans }) => extent(spans)) : [];
      this.thread.ask({ path, id, text, questions, decided });
    }
  }

  /** Starts the models again, without their cached answers. */
  async refresh(): Promise<void> {
    await this.stop();
    await forgetAnswers(this.setup);
    this.restart();
  }

  private restart(): void {
    const { suggesters = [] } = this.setup;
    const { workerFile, linker, problems } = this.dependencies;
    void this.stop();
    if (suggesters.length > 0) {
      this.thread = new SuggesterThread(workerFile, this.setup, {
        onProposals: (path, proposals) => {
          const text = this.texts.get(path);
          linker.setProposals(path, text && proposals);
          text?.relink();
        },
        onProblems: (name, found, failure) => this.showProblems(name, found, failure),
        onBusy: (name, isBusy) => this.showBusy(name, isBusy),
        onDeath: (cause) => void this.announce(`The thread of the suggesters ${cause}.`),
        send: sendFromEditor,
      });
    }
    for (const suggester of suggesters) {
      const { name } = suggester;
      const rereading = new Debouncer(REREAD_DELAY_MS, () => this.thread?.reread(name));
      const watcher = watchPaths(
        suggester.kind === 'path' ? [suggester.path] : [],
        rereading.request,
      );
      this.resources.push(rereading, watcher, {
        dispose: () => problems.set(this.ownerOf(name), []),
      });
    }
    for (const [path, text] of this.texts) {
      linker.setProposals(path, undefined);
      text.relink();
    }
  }

  private showProblems(name: string, found: Problem[], failure: Problem | undefined): void {
    this.dependencies.problems.set(this.ownerOf(name), failure ? [failure, ...found] : found);
    if (!failure) {
      this.announced.delete(name);
    } else if (!this.announced.has(name)) {
      this.announced.add(name);
      const { file, message } = failure;
      const sentence = message[0].toUpperCase() + message.slice(1);
      void this.announce(file === this.setup.configFile ? sentence : describeInWorkspace(failure));
    }
  }

  private async announce(message: string): Promise<void> {
    if (await vscode.window.showWarningMessage(inertMessage(message), 'Try Again')) {
      this.restart();
    }
  }

  private showBusy(name: string, isBusy: boolean): void {
    this.busy.get(name)?.dispose();
    this.busy.delete(name);
    if (isBusy) {
      const show = new Debouncer(BUSY_AFTER_MS, () => {
        this.busy.set(
          name,
          vscode.window.setStatusBarMessage(`$(sync~spin) Asking ${inertLabel(name)}`),
        );
      });
      this.busy.set(name, show);
      show.request();
    }
  }

  private ownerOf(name: string): string {
    return `suggester ${this.dependencies.folder} ${name}`;
  }

  private async stop(): Promise<void> {
    const { thread, resources, busy, announced } = this;
    vscode.Disposable.from(...resources.splice(0), ...busy.values()).dispose();
    busy.clear();
    announced.clear();
    this.thread = undefined;
    await thread?.stop();
  }
}
