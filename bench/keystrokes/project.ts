// A project as the editor holds it: the real store, linker and learning, in one thread.
import type { AnnotatedFile } from '../../src/annotations/annotatedFile';
import { AnnotationStore } from '../../src/annotations/store';
import { serializeValue } from '../../src/io/serialized';
import { train } from '../../src/link/learning/train';
import type { Linker } from '../../src/link/linker';
import { withSuggestions } from '../../src/model/withSuggestions';
import { sum } from '../../src/util/collections';
import { Scheduler } from '../../src/util/scheduler';
import { LinkerService, type LinkerSetup } from '../../src/worker/linkerService';
import {
  countExamples,
  differenceOf,
  type ExampleCounts,
} from '../../src/workspace/learning/exampleCounts';
import { examplesOf } from '../../src/workspace/learning/learningExamples';
import { OpenWords, type OpenWord } from '../../src/workspace/tasks/openWords';
import { SuggestionUpdater } from '../../src/workspace/tasks/suggestionUpdater';
import { openLinker } from '../../src/workspace/vocabulary/vocabulary';
import type { GoldText } from './gold';

/** The editor trains after this many new decisions. Here that waits for the end of a text. */
const DECISIONS_BEFORE_TRAINING = 50;

/** The annotator pauses only where `Editor` says so, and never by the clock. */
class WithoutPauses extends Scheduler {
  override afterPause(): void {}
}

export class Project {
  readonly store = new AnnotationStore(() => Promise.resolve());
  readonly files: AnnotatedFile[];
  readonly service = new LinkerService({ onFallback: () => undefined, onVector: () => undefined });
  private readonly untaught: Linker;
  private readonly changedTexts = new Map<string, ExampleCounts>();
  private trainedOn = 0;
  private updater?: SuggestionUpdater;

  constructor(setup: LinkerSetup, texts: GoldText[]) {
    this.untaught = openLinker(setup.compiled, setup.settings);
    this.files = texts.map(({ path, text }) => this.store.open(path, text));
    this.service.load(setup, { changedTexts: new Map() });
    this.store.on('change', ({ file, cause }) => cause === 'decision' && this.learnFrom(file));
  }

  /** Shows a text in place of the last one, and returns what keeps its suggestions up to date. */
  async open(file: AnnotatedFile): Promise<SuggestionUpdater> {
    this.updater?.dispose();
    this.trainIfDue();
    const updater = (this.updater = new SuggestionUpdater(file, {
      suggester: { suggest: (request) => Promise.resolve(this.suggest(request)) },
      scheduler: new WithoutPauses((error) => {
        throw error;
      }),
      isVisible: () => true,
    }));
    await updater.whenUsable();
    return updater;
  }

  openWords(skipped: string[]): OpenWord[] {
    const words = new OpenWords(skipped);
    for (const file of this.files) {
      const { textPath: path, currentText: text } = file;
      words.add(path, text, withSuggestions(file.mentions(), this.suggest({ path, text }), {}));
    }
    return words.ranked();
  }

  private suggest(request: { path: string; text: string }) {
    return this.service.suggest({ ...request, overrides: [] }).mentions;
  }

  private learnFrom({ textPath, placed }: AnnotatedFile): void {
    const [key, counts] = [keyOf(textPath), countExamples(placed, false)];
    const before = this.changedTexts.get(key) ?? new Map<string, number>();
    this.changedTexts.set(key, counts);
    this.service.changeExamples(key, differenceOf(counts, before));
    this.updater?.markStale();
  }

  private trainIfDue(): void {
    const decided = this.files.filter(({ placed }) => placed.length > 0);
    const decisions = sum(decided.map(({ placed }) => placed.length));
    if (decisions - this.trainedOn < DECISIONS_BEFORE_TRAINING) {
      return;
    }
    this.trainedOn = decisions;
    const texts = decided.map((file) => {
      const { textPath: id, currentText: text } = file;
      const document = {
        id,
        text,
        sections: [],
        mentions: file.mentions(),
        finishedBy: file.finishedBy,
      };
      return { key: keyOf(id), document, isGold: false };
    });
    const model = train(this.untaught, examplesOf(texts, this.untaught));
    const trained = serializeValue({ model, updates: new Map() });
    this.service.setLearnt({ trained, changedTexts: this.changedTexts });
  }
}

function keyOf(path: string): string {
  return `text ${path}`;
}
