import * as v from 'valibot';
import * as vscode from 'vscode';
import { createOrderedPick } from '../../ui/rankedPick';

/** package.json binds the list's keys to this command, each with its action. */
const ANSWER = '_referent.answerPlaceList';
/** Nobody reads a list so fast. A key that comes again sooner is held down, or was pressed twice. */
const REPEAT_MS = 300;
/** Someone who types something else when the list opens stops within this time. */
const TYPING_MS = 800;

const actionSchema = v.union([
  v.picklist([
    ...(['accept', 'reject', 'notSure', 'markNil', 'chooseMeaning', 'neverSuggest'] as const),
    ...(['filter', 'next', 'previous', 'pickWord', 'undo'] as const),
  ]),
  v.object({ candidate: v.pipe(v.number(), v.integer(), v.minValue(1)) }),
]);
export type Action = v.InferOutput<typeof actionSchema>;

const BUTTONS = {
  reject: ['circle-slash', 'Reject the Ticked (R)'],
  chooseMeaning: ['list-selection', 'Choose Meaning for the Ticked (C)'],
  filter: ['filter', 'Filter by Context (F)'],
  pickWord: ['list-ordered', 'Go to Word (O)'],
  undo: ['discard', 'Undo (U)'],
  next: ['arrow-right', 'Next Word (N)'],
};
export type Button = keyof typeof BUTTONS;

export interface Question<Row extends vscode.QuickPickItem> {
  title: string;
  placeholder: string;
  rows: Row[];
  ticked: Row[];
  buttons: Button[];
  onActive: (row: Row) => void;
}

/**
 * A list with a tick for each place, in which single keys are commands. It stays open from one
 * question to the next, or else a quick key would go to the text behind it.
 */
export class PlaceList implements vscode.Disposable {
  private picker?: vscode.QuickPick<vscode.QuickPickItem>;
  private waiting?: { answer(action?: Action): void; onActive(row: vscode.QuickPickItem): void };
  private last?: { action: string; time: number };
  private isDismissed = false;
  private ignoresUntil = -Infinity;
  private readonly command = vscode.commands.registerCommand(ANSWER, (action: unknown) => {
    return v.is(actionSchema, action) && this.answer(action);
  });

  constructor() {
    // The window still has the keys bound if an earlier extension host ended with the list open.
    void bindKeys(false);
    // VS Code delays the first use of a command, and Enter could overtake it.
    void vscode.commands.executeCommand(ANSWER);
  }

  /** Returns undefined if the user closes the list, or has closed it since the last question. */
  async ask<Row extends vscode.QuickPickItem>(
    question: Question<Row>,
  ): Promise<{ action: Action; ticked: Row[] } | undefined> {
    if (this.isDismissed) {
      return undefined;
    }
    const { title, placeholder, rows, ticked, buttons, onActive } = question;
    const picker = (this.picker ??= this.create());
    Object.assign(picker, { title, placeholder, busy: false, buttons: buttons.map(buttonFor) });
    picker.items = rows;
    picker.selectedItems = ticked;
    void bindKeys(true);
    picker.show();
    this.ignoresUntil = Math.min(this.ignoresUntil, performance.now() + TYPING_MS);
    const action = await new Promise<Action | undefined>((answer) => {
      this.waiting = { answer, onActive: (row) => onActive(row as Row) };
    });
    this.waiting = undefined;
    if (action === undefined) {
      return undefined;
    }
    picker.busy = true;
    const selected = new Set(picker.selectedItems);
    return { action, ticked: rows.filter((row) => selected.has(row)) };
  }

  /** For a list that opens unasked: it takes no key until the keys have paused. */
  awaitPause(): void {
    this.ignoresUntil = Infinity;
  }

  /** Call this before another list opens, and after the last question. */
  close(): void {
    const { picker } = this;
    this.picker = undefined;
    this.isDismissed = false;
    this.ignoresUntil = -Infinity;
    picker?.dispose();
    void bindKeys(false);
  }

  private create(): vscode.QuickPick<vscode.QuickPickItem> {
    const picker = createOrderedPick();
    picker.canSelectMany = true;
    picker.onDidAccept(() => this.answer('accept'));
    picker.onDidTriggerButton((button) => this.answer((button as ActionButton).action));
    picker.onDidChangeActive(([row]) => row && this.waiting?.onActive(row));
    // A typed letter would hide rows, and they would be decided unseen.
    picker.onDidChangeValue((typed) => typed !== '' && (picker.value = ''));
    picker.onDidHide(() => {
      if (this.picker === picker) {
        this.isDismissed = true;
        void bindKeys(false);
        this.waiting?.answer();
      }
    });
    return picker;
  }

  /** A key between two questions is dropped, since its question has not been seen. */
  private answer(action: Action): void {
    const { last } = this;
    const now = (this.last = { action: JSON.stringify(action), time: performance.now() });
    const isRepeat = last?.action === now.action && now.time - last.time < REPEAT_MS;
    if (now.time < this.ignoresUntil) {
      this.ignoresUntil = now.time + TYPING_MS;
    } else if (!isRepeat || action === 'next' || action === 'previous') {
      this.waiting?.answer(action);
    }
  }

  dispose(): void {
    this.picker?.dispose();
    this.command.dispose();
  }
}

interface ActionButton extends vscode.QuickInputButton {
  action: Button;
}

function buttonFor(action: Button): ActionButton {
  const [icon, tooltip] = BUTTONS[action];
  return { iconPath: new vscode.ThemeIcon(icon), tooltip, action };
}

function bindKeys(areBound: boolean): Thenable<unknown> {
  return vscode.commands.executeCommand('setContext', 'referent.inPlaceList', areBound);
}
