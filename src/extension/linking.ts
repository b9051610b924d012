import type { SuggestOptions } from '../link/linker';
import { previewOverrides } from '../link/previewOverrides';
import { markupOfFile } from '../model/document';
import type { Mention } from '../model/mention';
import { withSuggestions } from '../model/merge';
import { mentionsOf } from '../model/movingMention';
import type { AnnotationFile } from '../project/annotationFile';
import { unpackSuggestions, type Suggestion } from '../project/suggestions';
import { shiftSpan } from '../text/edits';
import type { Problem } from '../text/problems';
import { extent, touches, type Span } from '../text/span';
import type { Jobs } from './jobs';
import type { Problems } from './problems';
import type { Project } from './project';

/** So much of a long text on each side of some words is read to link them. */
const CONTEXT_LENGTH = 5000;
/** And so much to link what has been typed, until a worker has linked the whole. */
const TYPING_CONTEXT_LENGTH = 500;
/** Linking a longer text would hold up the next key. */
const MAX_SHORT_LENGTH = 20_000;

/** Runs a project's linker on its texts, and lists the steps that fail in Problems. */
export class Linking {
  /** Those on which a step of the linker has failed. */
  private readonly failedTexts = new Set<string>();
  /** Long texts are linked in turn, as each worker holds a vocabulary of its own. */
  private queue: Promise<unknown> = Promise.resolve();

  constructor(
    private readonly project: Project,
    private readonly jobs: Jobs,
    private readonly problems: Problems,
  ) {}

  /** The machine's mentions in one of the project's short texts. */
  suggest(file: AnnotationFile, { quick = false } = {}): Mention[] {
    if (!this.project.linker) {
      return [];
    }
    const found: Problem[] = [];
    const onFailure = (message: string) =>
      found.push({ severity: 'error', file: file.textPath, message });
    const suggestions = this.project.linker.suggest(documentOf(file), { quick, onFailure });
    this.showFailures(file.textPath, found);
    const { knowledgeBase } = this.project.linker.resources;
    return previewOverrides(suggestions, file.currentText, this.project.pending, knowledgeBase);
  }

  /** The same for a long text, as it is at the call. */
  async suggestInWorker(file: AnnotationFile, signal?: AbortSignal): Promise<Suggestion[]> {
    const { textPath: path, currentText: text } = file;
    const found: Problem[] = [];
    const report = (problem: Problem) => found.push({ ...problem, severity: 'error' });
    const packed = this.queue.then(() => {
      const settings = this.project.linker && this.project.config?.vocabulary;
      const request = settings && {
        path,
        text,
        settings,
        learnt: this.project.learnt,
        overrides: this.project.pending,
      };
      const options = { title: 'Finding terms', report, signal, isQuiet: true };
      return request && this.jobs.run('suggest', request, options);
    });
    this.queue = packed.catch(() => undefined);
    const result = await packed;
    this.showFailures(path, found);
    return result ? unpackSuggestions(result) : [];
  }

  /** The machine's mentions that touch a span, going by what stands near it alone. */
  suggestAt(file: AnnotationFile, span: Span): Mention[] {
    const start = Math.max(0, span.start - TYPING_CONTEXT_LENGTH);
    const text = file.slice(start, span.end + TYPING_CONTEXT_LENGTH);
    const options = { quick: true, onFailure: () => undefined };
    return (this.project.linker?.suggest({ ...documentOf(file), text }, options) ?? [])
      .map((mention) => ({ ...mention, spans: mention.spans.map((own) => shiftSpan(own, start)) }))
      .filter(({ spans }) => touches(extent(spans), span));
  }

  /** The machine's mentions in a text of any length. None if the text changes meanwhile. */
  async suggestAll(file: AnnotationFile): Promise<Mention[]> {
    if (!isLong(file)) {
      return this.suggest(file);
    }
    const text = file.currentText;
    const suggestions = await this.suggestInWorker(file);
    return file.currentText === text ? mentionsOf(suggestions) : [];
  }

  /** What the linker makes of words that a person has marked. */
  link(file: AnnotationFile, spans: Span[]): Mention | undefined {
    const { start, end } = extent(spans);
    const { text } = documentOf(file);
    const around = {
      name: 'context',
      start: Math.max(0, start - CONTEXT_LENGTH),
      end: Math.min(text.length, end + CONTEXT_LENGTH),
    };
    // A step that fails here is left out, as it is for the whole text.
    const options: SuggestOptions = { given: [{ spans }], quick: true, onFailure: () => undefined };
    return this.project.linker?.suggest({ text, sections: [around] }, options).at(0);
  }

  /** The stored mentions of a text, and the suggestions that those leave room for. */
  async mentionsOf(file: AnnotationFile): Promise<Mention[]> {
    const suggestions = await this.suggestAll(file);
    return withSuggestions(file.mentions(), suggestions, this.project.matching);
  }

  private showFailures(path: string, found: Problem[]): void {
    if (this.failedTexts.delete(path) || found.length > 0) {
      this.problems.set(`linking ${path}`, found);
    }
    if (found.length > 0) {
      this.failedTexts.add(path);
    }
  }

  clearFailures(): void {
    [...this.failedTexts].forEach((path) => this.showFailures(path, []));
  }
}

/** Work on all of a long text is left to workers and to pauses between keys. */
export function isLong({ currentText }: AnnotationFile): boolean {
  return currentText.length > MAX_SHORT_LENGTH;
}

export function documentOf({ currentText, textPath }: AnnotationFile) {
  return { text: currentText, sections: [], markup: markupOfFile(textPath) };
}
