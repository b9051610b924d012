// Annotation mode without VS Code. Each method is one command, made of the functions that the real one calls.
import type { AnnotatedFile, FileChange } from '../../src/annotations/annotatedFile';
import {
  acceptingAll,
  changeFor,
  recordsOf,
  resized,
  restOfSentence,
} from '../../src/annotations/deciding';
import {
  changesFor,
  stillOpen,
  withOwnPlace,
  type Place,
} from '../../src/annotations/likeMentions';
import { nextMention } from '../../src/annotations/nextMention';
import { offersFor, type AskLinker, type Offer } from '../../src/annotations/offers';
import { markedAt, passageAround } from '../../src/annotations/passage';
import { MAX_CHOICES } from '../../src/link/choices';
import { identicalMentions } from '../../src/link/identicalMentions';
import { isDecided, type Mention } from '../../src/model/mention';
import type { Verdict } from '../../src/model/operations';
import { quote, spansKey, type Span } from '../../src/text/span';
import { atOnce } from '../../src/util/slices';
import type { SuggestionUpdater } from '../../src/workspace/tasks/suggestionUpdater';
import type { Project } from './project';

const AUTHOR = 'annotator';
const isOpen = (mention: Mention) => !isDecided(mention);

export class Editor {
  selection: Span[] = [];

  private constructor(
    readonly project: Project,
    readonly file: AnnotatedFile,
    private readonly suggestions: SuggestionUpdater,
  ) {}

  /** Opens a text at its first open term. */
  static async open(project: Project, file: AnnotatedFile): Promise<Editor> {
    const editor = new Editor(project, file, await project.open(file));
    editor.selection = file.shown.find(isOpen)?.spans ?? [];
    return editor;
  }

  /** The mention that is selected, if it is open. */
  get focus(): Mention | undefined {
    const key = spansKey(this.selection);
    const near = this.selection.length > 0 ? this.file.shownNear(this.selection[0]) : [];
    return near.find((mention) => spansKey(mention.spans) === key && isOpen(mention));
  }

  /** What the keys act on: the term in focus, or else the selected words. */
  get target(): Mention {
    return this.focus ?? this.readMarked(this.selection).mention;
  }

  /** The rows of the Candidates view. */
  async choicesAt({ file, mention }: Place, options: { withSpans: boolean }): Promise<Offer[]> {
    const ask: AskLinker = (request, longer) => this.project.service.offers(request, longer);
    return (await offersFor(file, mention, ask, options)).slice(0, MAX_CHOICES);
  }

  /** The terms that the Candidates view lists for Shift+A, and the one in focus. */
  get sentence(): Mention[] {
    return restOfSentence(this.file, this.selection);
  }

  /** The rows of Apply to Like Mentions in This File. */
  get likePlaces(): Place[] {
    const { file } = this;
    const words = quote(file.currentText, this.selection);
    const document = { text: file.currentText, sections: [] };
    const found = identicalMentions(words, document, file.shown, { unmarked: true });
    return withOwnPlace(stillOpen(file, words, found, {}), { file, mention: this.target });
  }

  /** After a second without a key, the whole text is linked again. */
  pause(): void {
    const { file, selection } = this;
    const { textPath: path, currentText: text, version } = file;
    const { mentions } = this.project.service.suggest({ path, text, overrides: [] });
    file.focusOn(selection.length > 0 ? selection : undefined);
    file.suggest({ version, mentions, keepsFocus: true });
  }

  async decide(verdict: Verdict, spans = this.selection): Promise<void> {
    await this.apply([changeFor(this.file, this.target, verdict, AUTHOR, spans)]);
    this.selection = spans;
    await this.moveOn();
  }

  async acceptSentence(): Promise<void> {
    await this.apply([acceptingAll(this.file, this.sentence, AUTHOR)]);
    await this.moveOn();
  }

  finish(accepted: Mention[]): Promise<void> {
    const { file } = this;
    return this.apply([{ ...acceptingAll(file, accepted, AUTHOR), done: file.finishing(AUTHOR) }]);
  }

  decidePlaces(places: Place[], verdict: Verdict): Promise<void> {
    return this.apply(atOnce(changesFor(places, () => verdict, AUTHOR)));
  }

  async resize(spans: Span[]): Promise<void> {
    const { file, target } = this;
    const fields = resized(file, target, this.readMarked(spans));
    const mention = { ...target, ...fields };
    const added = [
      file.track({ ...mention, provenance: { ...mention.provenance, author: AUTHOR } }),
    ];
    await this.apply([{ file, removed: recordsOf(file, target), added }]);
    this.select(spans);
  }

  select(spans: Span[]): void {
    this.selection = spans;
    this.file.focusOn(spans);
  }

  async moveOn(): Promise<void> {
    const next = () => nextMention(this.file.shown, this.selection, 1, isOpen)?.mention.spans;
    await this.suggestions.relinkAround((next() ?? this.selection)[0].start);
    this.select(next() ?? this.selection);
  }

  private apply(files: FileChange[]): Promise<void> {
    return this.project.store.apply({ label: 'a decision', files });
  }

  private readMarked(spans: Span[]) {
    const around = passageAround(this.file.currentText, spans);
    return markedAt(spans, this.project.service.readMarked(around.passage, around.spans));
  }
}
