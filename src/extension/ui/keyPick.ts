import * as vscode from 'vscode';
import { createOrderedPick } from './rankedPick';

export interface KeyRow<Value> extends vscode.QuickPickItem {
  /** The character that chooses the row at once. */
  key?: string;
  /** Absent for separators. */
  value?: Value;
}

const DOUBLE_CLICK_MS = 500;

/**
 * A list whose rows are chosen with one key. It stays open from one question to the next, or else
 * a quick key would be typed into the text behind it.
 */
export class KeyPick<Value> implements vscode.Disposable {
  private readonly picker = createOrderedPick<KeyRow<Value>>();
  private answer?: (value: Value | undefined) => void;
  private isClosed = false;
  private lastAccepted = -Infinity;

  constructor() {
    const { picker } = this;
    picker.ignoreFocusOut = true;
    picker.onDidAccept(() => this.accept());
    picker.onDidChangeValue((typed) => {
      if (typed !== '') {
        picker.value = '';
        this.choose(picker.items.find(({ key }) => key === typed.slice(-1).toLowerCase()));
      }
    });
    picker.onDidHide(() => {
      this.isClosed = true;
      this.answer?.(undefined);
    });
  }

  /** Returns undefined once the list has been closed. */
  ask(title: string, placeholder: string, rows: KeyRow<Value>[]): Promise<Value | undefined> {
    if (this.isClosed) {
      return Promise.resolve(undefined);
    }
    const items = rows.map((row) => ({
      ...row,
      label: row.key ? `${row.key.toUpperCase()}\u2003${row.label}` : row.label,
      alwaysShow: true,
    }));
    Object.assign(this.picker, { title, placeholder, items });
    this.picker.show();
    return new Promise((resolve) => (this.answer = resolve));
  }

  dispose(): void {
    this.picker.dispose();
  }

  /** The second click of a double click would answer the next question, as would a held Enter. */
  private accept(): void {
    const isRepeat = performance.now() - this.lastAccepted < DOUBLE_CLICK_MS;
    this.lastAccepted = performance.now();
    if (!isRepeat) {
      this.choose(this.picker.selectedItems.at(0));
    }
  }

  /** A key between two questions is dropped, since its question has not been seen. */
  private choose(row: KeyRow<Value> | undefined): void {
    if (row?.value !== undefined) {
      this.answer?.(row.value);
      this.answer = undefined;
    }
  }
}
