import * as v from 'valibot';
import * as vscode from 'vscode';
import { suggestedVerdict } from '../../../annotations/deciding';
import { differsFrom, typicalPlace, type Place } from '../../../annotations/likeMentions';
import type { Change } from '../../../annotations/store';
import { counted, shorten } from '../../../util/strings';
import type { OpenWord } from '../../../workspace/tasks/openWords';
import { loadedProject } from '../../state/activeProject';
import type { Project } from '../../state/project';
import { inertLabel, inertMessage, inform } from '../../ui/messages';
import { decidePlaces, withPlaceList, type Decided, type Move } from './decidePlaces';
import { goToFirstOpen } from './navigate';
import { findOpenWords, placesOf } from './otherTexts';
import { showStatus } from './statusMessage';
import { viewOf, type CommandContext } from './target';

const unaskedSchema = v.object({ afterSetUp: v.literal(true) });

/** Goes through the open words of the project, and shows the places of each in one list. */
export async function reviewByWord(context: CommandContext, argument: unknown): Promise<void> {
  if (v.is(unaskedSchema, argument)) {
    return reviewAfterSetUp(context);
  }
  const loaded = await loadedProject(context);
  const words = loaded && (await findOpenWords(context, loaded.project, {}));
  if (words?.length === 0) {
    inform('No open terms are left in the project.');
  } else if (loaded && words) {
    await review(context, loaded.project, words);
  }
}

/** The list takes single keys, so it does not open once the user has turned to something else. */
async function reviewAfterSetUp(context: CommandContext): Promise<void> {
  const before = activity();
  await context.projects.whenLoaded();
  const project = context.projects.active;
  const words = project?.vocabulary ? await findOpenWords(context, project, {}) : [];
  if (project && words.length > 0 && activity() === before) {
    context.placeList.awaitPause();
    await review(context, project, words);
  } else if (words.length > 0) {
    void offerReview(words[0]);
  }
}

async function review(context: CommandContext, project: Project, words: OpenWord[]) {
  await withPlaceList(context, () => new Review(context, project, words).run());
  await returnToText(context);
}

/** Changes when the user goes to another tab, moves the cursor or types. */
function activity(): string {
  const editor = vscode.window.activeTextEditor;
  const tab = vscode.window.tabGroups.activeTabGroup.activeTab;
  const terminals = vscode.window.terminals.length;
  return JSON.stringify([tab?.label, editor?.document.version, editor?.selection, terminals]);
}

async function offerReview({ words, count }: OpenWord): Promise<void> {
  const message = `Referent is set up. “${shorten(words)}” is open in ${counted(count, 'place')}.`;
  if (await vscode.window.showInformationMessage(inertMessage(message), 'Review by Word')) {
    await vscode.commands.executeCommand('referent.reviewByWord');
  }
}

/** The term in focus may have been decided. */
async function returnToText(context: CommandContext): Promise<void> {
  const view = context.mode.isOn && context.texts.active && (await viewOf(context));
  if (view) {
    await view.text.suggestions.relinkAround(context.focus.spans(view.editor)[0].start);
    goToFirstOpen(context, view);
  }
}

class Review {
  private index = 0;
  /** The places of the current word that a decision has left open. */
  private rest?: Place[];
  /** The steps of this review, and the word of each. No other step can be undone from the list. */
  private readonly steps: { step: Change; index: number }[] = [];
  /** The words whose places the user has left open. They are not shown again unasked. */
  private readonly skipped = new Set<string>();
  /** Whether the texts may have open words that are not listed yet. */
  private mayHaveMore = true;

  constructor(
    private readonly context: CommandContext,
    private readonly project: Project,
    private readonly words: OpenWord[],
  ) {}

  async run(): Promise<void> {
    while (this.index < this.words.length || (await this.findMore())) {
      const outcome = await this.ask(this.words[this.index]);
      if (!outcome) {
        return;
      }
      await (typeof outcome === 'string' ? this.move(outcome) : this.note(outcome));
    }
    showStatus(
      this.skipped.size > 0
        ? `That was the last word. You skipped ${counted(this.skipped.size, 'word')}.`
        : 'No open terms are left in the project.',
    );
  }

  /** What the linker has learnt may bring up further places. */
  private async findMore(): Promise<boolean> {
    const request = { skipped: [...this.skipped] };
    const more = this.mayHaveMore ? await findOpenWords(this.context, this.project, request) : [];
    this.mayHaveMore = false;
    this.words.push(...more);
    return more.length > 0;
  }

  private async ask(word: OpenWord): Promise<Decided | Move | 'settled' | undefined> {
    const { context, project, rest } = this;
    const { places, total } = rest ? { places: rest } : await placesOf(context, project, word);
    this.rest = undefined;
    if (places.length === 0) {
      return 'settled';
    }
    this.mayHaveMore = true;
    const typical = typicalPlace(places);
    return decidePlaces(context, {
      project,
      words: word.words,
      places,
      ticked: places.filter((place) => !differsFrom(typical, place)),
      total,
      verdict: suggestedVerdict(typical.mention, project.config?.scheme),
      typical,
      isOneOfMany: true,
    });
  }

  private note({ step, rest, summary }: Decided): void {
    showStatus(summary);
    this.steps.push({ step, index: this.index });
    this.skipped.delete(this.words[this.index].words);
    if (rest.length > 0) {
      this.rest = rest;
    } else {
      this.index++;
    }
  }

  private async move(move: Move | 'settled'): Promise<void> {
    if (move === 'undo') {
      await this.undo();
    } else if (move === 'pickWord') {
      this.index = (await this.pickWord()) ?? this.index;
    } else if (move === 'previous') {
      const wasSkipped = ({ words }: OpenWord) => this.skipped.has(words);
      const earlier = this.words.slice(0, this.index).findLastIndex(wasSkipped);
      this.index = earlier < 0 ? this.index : earlier;
    } else {
      void (move === 'next' && this.skipped.add(this.words[this.index].words));
      this.index++;
    }
  }

  private async undo(): Promise<void> {
    const { store } = this.context;
    const last = this.steps.pop();
    if (last && store.undoable().at(-1) === last.step) {
      await store.undo();
      this.index = last.index;
      showStatus(`Undid ${last.step.label}.`);
    } else {
      showStatus('This review has nothing to undo.');
    }
  }

  private async pickWord(): Promise<number | undefined> {
    const decided = new Set(this.steps.map(({ index }) => index));
    const rows = this.words.flatMap(({ words, count }, index) =>
      decided.has(index) && index !== this.index && !this.skipped.has(words)
        ? []
        : { label: inertLabel(words), description: counted(count, 'place'), index },
    );
    this.context.placeList.close();
    const options = { title: 'Open Words', placeHolder: 'The most frequent and doubtful first' };
    return (await vscode.window.showQuickPick(rows, options))?.index;
  }
}
