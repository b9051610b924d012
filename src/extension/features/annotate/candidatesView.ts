import * as vscode from 'vscode';
import { restOfSentence } from '../../../annotations/deciding';
import type { Place } from '../../../annotations/likeMentions';
import type { KnowledgeBase } from '../../../kb/knowledgeBase';
import { isDecided } from '../../../model/mention';
import { tidySpans } from '../../../text/resize';
import { extent, spansKey } from '../../../text/span';
import { Debouncer } from '../../../util/scheduler';
import { counted } from '../../../util/strings';
import { dotted } from '../../ui/describeConcept';
import { partsInContext } from '../../ui/inContext';
import { STATUS_NAMES } from '../../ui/statusNames';
import { Tree } from '../../ui/tree';
import { choiceRows, classRows, sentenceRows, tooltipOf, type CandidateRow } from './candidateRows';
import { DOUBLE_CLICK_MS } from './commandQueue';
import { mentionInFocus, quotedWords, type CommandContext, type Subject } from './target';

const VIEW = 'referent.candidates';
const ACCEPT_CLICKED = '_referent.acceptCandidate';
/** A key first decides, and then moves on. Only where it ends is worth showing. */
const SETTLE_MS = 30;
/** Nobody means to link a longer selection. */
const MAX_SELECTION_LENGTH = 200;
/** Beside a list that shows less, a place is quoted with this many characters on each side. */
const WIDE_CONTEXT = 200;

const SENTENCE: CandidateRow = {
  label: 'Shift+A also accepts:',
  description: '',
  icon: 'blank',
  ids: [],
};

interface Content {
  message?: string;
  /** Identifies the words at the cursor. Absent for a list of places. */
  about?: string;
  heading: CandidateRow[];
  choices: CandidateRow[];
  sentence: CandidateRow[];
}

const NOTHING: Content = {
  message: 'Put the cursor on a term, or select some words, to see their candidates.',
  heading: [],
  choices: [],
  sentence: [],
};

type Dependencies = Omit<CommandContext, 'candidates'>;

/** Shows what the keys would choose for the term in focus, in the panel, where it hides no text. */
export class CandidatesView implements vscode.Disposable {
  private content = NOTHING;
  private knowledgeBase?: KnowledgeBase;
  /** While a list of places is open, the view is about that, and not about the cursor. */
  private listed?: { subject: Subject; active?: Place };
  private requests = 0;
  private lastClick = -Infinity;
  private readonly settling = new Debouncer(SETTLE_MS, () => {
    void this.context.scheduler.now(this.update());
  });
  private readonly tree = new Tree<CandidateRow>(VIEW, () => this.listing());
  private readonly listeners: vscode.Disposable;

  constructor(private readonly context: Dependencies) {
    const { commands, focus, mode, texts } = context;
    const request = () => this.request();
    this.tree.view.message = NOTHING.message;
    commands.register(ACCEPT_CLICKED, (label: string) => this.acceptClicked(label));
    this.listeners = vscode.Disposable.from(
      focus.onDidChange(request),
      texts.onDidChange(request),
      mode.onDidChange(request),
      vscode.window.onDidChangeActiveTextEditor(request),
      this.tree.view.onDidChangeVisibility(request),
    );
  }

  /** Opens the view, and leaves the focus where it is. */
  async reveal(): Promise<void> {
    if (!this.tree.view.visible) {
      await vscode.commands.executeCommand(`${VIEW}.focus`, { preserveFocus: true });
    }
  }

  showFor(subject: Subject, active: Place | undefined): void {
    this.listed = { subject, active };
    this.request();
  }

  followCursor(): void {
    this.listed = undefined;
    this.request();
  }

  /** Outside the mode the user may be typing, and the view waits for a pause. */
  private request(): void {
    const { mode, scheduler } = this.context;
    if (this.tree.view.visible && (mode.isOn || this.listed)) {
      this.settling.request();
    } else if (this.tree.view.visible) {
      scheduler.afterPause(this.update);
    }
  }

  private readonly update = async (): Promise<void> => {
    const own = ++this.requests;
    const subject = this.listed?.subject ?? (await this.subjectAtCursor());
    const content = subject ? await this.contentFor(subject) : NOTHING;
    // Each refresh is several messages to the window, so it is skipped if nothing has changed.
    if (own === this.requests && JSON.stringify(content) !== JSON.stringify(this.content)) {
      this.content = content;
      this.knowledgeBase = subject?.text.project.vocabulary?.knowledgeBase;
      if (this.tree.view.message !== content.message) {
        this.tree.view.message = content.message;
      }
      this.tree.refresh();
    }
  };

  private async subjectAtCursor(): Promise<Subject | undefined> {
    const { focus, texts } = this.context;
    const [editor, text] = [vscode.window.activeTextEditor, texts.active];
    if (!editor || !text) {
      return undefined;
    }
    const marked = mentionInFocus(focus, { editor, text });
    const spans = tidySpans(text.file.currentText, focus.spans(editor));
    if (marked || spans.length === 0) {
      return marked && { text, mention: marked };
    }
    const { start, end } = extent(spans);
    const read = end - start <= MAX_SELECTION_LENGTH ? await text.readMarked(spans) : undefined;
    return read && { text, mention: read.mention };
  }

  private async contentFor(subject: Subject): Promise<Content> {
    const { text, mention } = subject;
    const { file, project } = text;
    const scheme = project.config?.scheme;
    const { listed } = this;
    const choices = await this.context.choices.of(subject);
    const rest = listed || !this.context.mode.isOn ? [] : restOfSentence(file, mention.spans);
    const others = rest.filter(({ spans }) => spansKey(spans) !== spansKey(mention.spans));
    return {
      message: listed?.active && quoteWidely(listed.active),
      heading: listed ? [] : [headingOf(subject)],
      about: listed ? undefined : `${file.textPath} ${spansKey(mention.spans)}`,
      choices: scheme?.classesOnly ? classRows(scheme, mention) : choiceRows(choices, subject),
      sentence: sentenceRows(text, others),
    };
  }

  private listing() {
    const { heading, choices, sentence } = this.content;
    const itemOf = (row: CandidateRow): vscode.TreeItem => ({
      label: row.label,
      description: row.description,
      iconPath: new vscode.ThemeIcon(row.icon),
      command: row.click
        ? { title: 'Accept', command: ACCEPT_CLICKED, arguments: [row.label] }
        : undefined,
    });
    const presenter = {
      keyOf: ({ label }: CandidateRow) => label,
      itemOf,
      tooltipOf: (row: CandidateRow) => tooltipOf(row, this.knowledgeBase),
      childrenOf: () => [],
      pageOf: (rows: CandidateRow[]) => ({ label: counted(rows.length, 'term') }),
    };
    const rest = sentence.length > 0 ? [SENTENCE, ...sentence] : [];
    return { values: [...heading, ...choices, ...rest], presenter };
  }

  private async acceptClicked(label: string): Promise<void> {
    // The second click of a double click would decide the next term.
    const isRepeat = performance.now() - this.lastClick < DOUBLE_CLICK_MS;
    this.lastClick = performance.now();
    const { about } = this.content;
    await vscode.commands.executeCommand('workbench.action.focusActiveEditorGroup');
    // The rows may still be those of an earlier term, or of a list that the click has closed.
    await this.update();
    const { click } = this.content.choices.find((row) => row.label === label) ?? {};
    if (click && !isRepeat && about !== undefined && about === this.content.about) {
      await vscode.commands.executeCommand(click.command, click.argument);
    }
  }

  dispose(): void {
    vscode.Disposable.from(this.listeners, this.settling, this.tree).dispose();
  }
}

function quoteWidely({ file, mention }: Place): string {
  return partsInContext(file.currentText, mention.spans, WIDE_CONTEXT);
}

/** A row, because the view's message would arrive apart from the rows, and cost the key as much again. */
function headingOf(subject: Subject): CandidateRow {
  const { status, className = '', provenance } = subject.mention;
  const reason = isDecided(subject.mention) ? STATUS_NAMES[status].name : provenance?.reason;
  const description = dotted([className, reason ?? '']);
  return { label: quotedWords(subject), description, icon: 'tag', ids: [] };
}
