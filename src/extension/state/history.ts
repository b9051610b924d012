import type { Override } from '../../kb/curation/curation';
import type { AnnotationFile, Change } from '../../annotations/annotationFile';
import { changesNothing } from '../../annotations/merge';
import type { OpenTexts } from './openTexts';
import type { Project } from './project';

export interface FileChange {
  file: AnnotationFile;
  change: Change;
}

/** One step of undo, however many mentions and files it touches. */
export interface Action {
  /** Completes "Undid …", as in `accepting “gout”`. */
  label: string;
  changes: FileChange[];
  curation?: { project: Project; overrides: Override[] };
}

const MAX_STEPS = 1000;

/** Undo and redo for annotation. VS Code's own stack takes only edits of text. */
export class History {
  private readonly done: Action[] = [];
  private undone: Action[] = [];

  constructor(private readonly texts: OpenTexts) {}

  /** Settles once the action shows. Its sidecars are written in the background. */
  async perform(action: Action): Promise<void> {
    // A decision that is made twice is one step. An undo of the second would seem to do nothing.
    if (!action.curation && action.changes.every(({ change }) => changesNothing(change))) {
      action.changes.forEach(({ file, change }) =>
        change.added.forEach((one) => file.untrack(one)),
      );
      return;
    }
    await action.curation?.project.curate({ added: action.curation.overrides });
    this.commit(action.changes);
    this.undone = [];
    if (this.done.push(action) > MAX_STEPS) {
      this.done.shift();
    }
  }

  /** Gives the action that was taken back, if there was one. */
  async undo(): Promise<Action | undefined> {
    const action = this.done.at(-1);
    if (action) {
      await action.curation?.project.curate({ removed: action.curation.overrides });
      await this.refresh(action);
      this.commit(action.changes.map(reversed));
      this.undone.push(...this.done.splice(-1));
    }
    return action;
  }

  async redo(): Promise<Action | undefined> {
    const action = this.undone.at(-1);
    if (action) {
      await action.curation?.project.curate({ added: action.curation.overrides });
      await this.refresh(action);
      this.commit(action.changes);
      this.done.push(...this.undone.splice(-1));
    }
    return action;
  }

  /** A text may have changed on disk since its editor was closed. */
  private async refresh({ changes }: Action): Promise<void> {
    await Promise.allSettled(changes.map(({ file }) => this.texts.fileAt(file.textPath)));
  }

  private commit(changes: FileChange[]): void {
    for (const { file, change } of changes) {
      void this.texts.commit(file, change);
    }
  }
}

function reversed({ file, change }: FileChange): FileChange {
  return { file, change: { added: change.removed, removed: change.added } };
}
