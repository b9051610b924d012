// The box at the top of the workbench: the command palette, Go to File and every quick pick.
import assert from 'node:assert/strict';
import type { Locator, Page } from 'playwright-core';
import { eventually } from './workspace';

/** How long one attempt waits before it starts over. The attempts together wait much longer. */
export const ATTEMPT_MS = 5000;

/** Longer, because a click that lands late and is repeated would run its command twice. */
const CLICK_MS = 20_000;

const WIDGET = '.quick-input-widget:visible';

interface Row {
  index: number;
  label: string;
  /** The label, description and detail, joined by spaces. */
  text: string;
}

export class QuickInput {
  constructor(private readonly page: Page) {}

  private get input(): Locator {
    return this.page.locator(`${WIDGET} .quick-input-box input`);
  }

  /** Opens the box afresh with this text in it. */
  async open(text: string): Promise<void> {
    if (await this.input.isVisible()) {
      await this.input.press('Escape', { timeout: ATTEMPT_MS });
    }
    await this.page.keyboard.press('F1');
    await this.fill(text, ATTEMPT_MS);
  }

  /**
   * Playwright's own `fill` focuses first and types later. An editor that takes the focus in between
   * would get the text, so this does both in one step.
   */
  async fill(text: string, timeout?: number): Promise<void> {
    const replace = (input: HTMLInputElement, value: string) => {
      input.focus();
      input.value = value;
      input.dispatchEvent(new Event('input', { bubbles: true }));
    };
    await this.input.evaluate(replace, text, { timeout });
  }

  /** The list draws only the rows in view, and reuses their elements in any order. */
  async rows(): Promise<Row[]> {
    const elements = this.page.locator(`${WIDGET} .quick-input-list .monaco-list-row:visible`);
    const rows = await elements.evaluateAll((all: HTMLElement[]) =>
      all.map((row) => ({
        index: Number(row.dataset.index),
        label: row.querySelector('.label-name')?.textContent?.trim() ?? '',
        text: [...row.querySelectorAll('.label-name, .label-description')]
          // A reused row hides the detail of an earlier item, but keeps its text.
          .filter((part) => part.checkVisibility())
          .map((part) => part.textContent?.trim())
          .filter(Boolean)
          .join(' '),
      })),
    );
    return rows.sort((a, b) => a.index - b.index);
  }

  /** Clicks the row that `choose` picks, as soon as it picks one. */
  async click(wanted: string, choose: (rows: Row[]) => Row | undefined, timeoutMs?: number) {
    await eventually(async () => {
      const rows = await this.rows();
      const row = choose(rows);
      assert.ok(row, `No row "${wanted}" among ${JSON.stringify(rows.map(({ text }) => text))}`);
      await this.page
        .locator(`${WIDGET} .monaco-list-row[data-index="${row.index}"] .label-name`)
        .filter({ hasText: row.label })
        .first()
        .click({ timeout: CLICK_MS, position: { x: 2, y: 8 } });
    }, timeoutMs);
  }

  /** Waits until the box is closed, or has moved on from this text. */
  async left(text: string): Promise<void> {
    await eventually(async () => {
      const values = await this.input.evaluateAll((inputs: HTMLInputElement[]) =>
        inputs.map((input) => input.value),
      );
      assert.ok(!values.includes(text), `The quick input still shows "${text}"`);
    });
  }
}
