import { EventEmitter } from 'node:events';
import pLimit from 'p-limit';
import { doneChangeBetween } from '../model/done';
import { inSlices, type Steps } from '../util/slices';
import { AnnotatedFile, type FileChange, type FileEvent } from './annotatedFile';
import { changesNothing } from './identity';
import { FILES_AT_ONCE } from './sidecarSync';
import type { StoredMention } from './storedMention';

/** One step of undo, however many mentions and files it touches. */
export interface Change {
  /** Completes "Undid …", as in `accepting “gout”`. */
  label: string;
  /** Undo takes back only the steps of one scope. Annotating has none, and the dashboard's is its gold's path. */
  scope?: string;
  files?: FileChange[];
  /** What the step does outside sidecars, such as adding a curation. */
  effect?: { apply(): Promise<void>; revert(): Promise<void> };
}

interface StoreEvents {
  change: [FileEvent];
  /** A change has left a mention's words alone, because someone else has decided them since. */
  superseded: [StoredMention];
}

const MAX_UNDO_STEPS = 1000;

/**
 * The annotations of all texts that are in use, and the undo history. VS Code's own history takes
 * only edits of text. The store touches neither the editor nor the disk: both listen to its events.
 */
export class AnnotationStore extends EventEmitter<StoreEvents> {
  /** Weak, so that a text is forgotten once no editor, undo step or unfinished save holds it. */
  private readonly files = new Map<string, WeakRef<AnnotatedFile>>();
  private done: Change[] = [];
  private undone: Change[] = [];
  /** For each step, its own mentions and those that stood at their words when it was made. */
  private readonly knownTo = new WeakMap<Change, Set<StoredMention>>();

  /** `refresh` is called before an undo or a redo, as a closed text may have changed on disk. */
  constructor(private readonly refresh: (file: AnnotatedFile) => Promise<unknown>) {
    super();
  }

  get paths(): string[] {
    return [...this.files.keys()];
  }

  fileAt(path: string): AnnotatedFile | undefined {
    return this.files.get(path)?.deref();
  }

  /** Returns the one file for a path, and brings its text up to date. */
  open(path: string, text: string): AnnotatedFile {
    const file =
      this.fileAt(path) ?? new AnnotatedFile(path, text, (event) => this.emit('change', event));
    this.files.set(path, new WeakRef(file));
    file.replaceText(text);
    return file;
  }

  rename(file: AnnotatedFile, path: string): void {
    this.files.delete(file.textPath);
    this.files.set(path, new WeakRef(file));
    file.textPath = path;
  }

  /** Applies a change and records it for undo. It does not wait for sidecars to be written. */
  async apply(change: Change): Promise<void> {
    const { files = [], effect, scope } = change;
    // A decision that is made twice is one step. Undoing the second would seem to do nothing.
    if (!effect && files.every(changesNothing) && !files.some(changesDoneMarks)) {
      files.forEach(({ file, added }) => added.forEach((mention) => file.untrack(mention)));
      return;
    }
    if (effect) {
      await effect.apply();
    }
    const known = new Set<StoredMention>();
    this.knownTo.set(change, known);
    this.undone = this.undone.filter((step) => step.scope !== scope);
    if (this.done.push(change) > MAX_UNDO_STEPS) {
      this.done.shift();
    }
    await forEachFile(files, (part) => {
      mentionsAround(part).forEach((mention) => known.add(mention));
      this.applyToFile(part);
    });
  }

  /** The steps that can be undone in a scope, the latest last. */
  undoable(scope?: string): Change[] {
    return this.done.filter((step) => step.scope === scope);
  }

  /** Returns the step that was undone, if there was one. */
  async undo(scope?: string): Promise<Change | undefined> {
    const step = this.undoable(scope).at(-1);
    if (step) {
      await step.effect?.revert();
      await this.replay(step, step.files?.map(reversed));
      this.done = this.done.filter((other) => other !== step);
      this.undone.push(step);
    }
    return step;
  }

  /** Returns the step that was redone, if there was one. */
  async redo(scope?: string): Promise<Change | undefined> {
    const step = this.undone.findLast((one) => one.scope === scope);
    if (step) {
      await step.effect?.apply();
      await this.replay(step, step.files);
      this.undone = this.undone.filter((other) => other !== step);
      this.done.push(step);
    }
    return step;
  }

  /** Spares words that another scope or another window has decided since the step. */
  private async replay(step: Change, files: FileChange[] = []): Promise<void> {
    const inTurn = pLimit(FILES_AT_ONCE);
    await Promise.allSettled(files.map(({ file }) => inTurn(() => this.refresh(file))));
    const isNewer = (mention: StoredMention) => !this.knownTo.get(step)?.has(mention);
    await forEachFile(files, ({ file, removed, added, done }) => {
      const replaced = removed.filter((mention) => !file.has(mention));
      const displaced = added.filter(({ spans }) => spans && file.storedAt(spans).some(isNewer));
      this.applyToFile({ file, removed, added, done }, [...replaced, ...displaced]);
    });
  }

  private applyToFile(change: FileChange, spared?: StoredMention[]): void {
    const { file } = change;
    const [superseded] = file.apply(change, spared);
    if (superseded) {
      this.emit('superseded', superseded);
    }
  }
}

/** Lets keys through between the files of a large change. A change to one file is applied at once. */
function forEachFile(files: FileChange[], apply: (part: FileChange) => void): Promise<void> {
  function* steps(): Steps<void> {
    for (const [index, part] of files.entries()) {
      if (index > 0) {
        yield;
      }
      apply(part);
    }
  }
  return inSlices(steps());
}

function mentionsAround({ file, removed, added }: FileChange): StoredMention[] {
  const own = [...removed, ...added];
  return own.concat(own.flatMap(({ spans }) => (spans ? file.storedAt(spans) : [])));
}

function changesDoneMarks({ done }: FileChange): boolean {
  return done !== undefined && doneChangeBetween(done.removed, done.added) !== undefined;
}

function reversed({ file, added, removed, done }: FileChange): FileChange {
  const undone = done && { added: done.removed, removed: done.added };
  return { file, added: removed, removed: added, done: undone };
}
