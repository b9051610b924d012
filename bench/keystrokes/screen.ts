import assert from 'node:assert/strict';
import { setTimeout as delay } from 'node:timers/promises';
import type { Workbench } from '../../test/support/workbench';
import { eventually } from '../../test/support/workspace';
import type { Gold } from './gold';

const SETTLE_MS = 200;

/** What an annotator sees of Referent. */
export class Screen {
  constructor(private readonly workbench: Workbench) {}

  /** Presses a key, and waits until the screen has answered. */
  async press(key: string): Promise<void> {
    const before = await this.read();
    await this.workbench.page.keyboard.press(key);
    await eventually(async () =>
      assert.notDeepEqual(await this.read(), before, `${key} changed nothing`),
    );
    await this.settle();
  }

  async settle(): Promise<void> {
    await eventually(async () => {
      const before = await this.read();
      await delay(SETTLE_MS);
      assert.deepEqual(await this.read(), before);
    });
  }

  private read() {
    return this.workbench.page.evaluate(() => {
      const all = (selector: string) => [...document.querySelectorAll<HTMLElement>(selector)];
      const shown = (selector: string) => all(selector).filter((part) => part.checkVisibility());
      const hint = all('.view-line [class*="TextEditorDecorationType"]')
        .map((element) => getComputedStyle(element, '::after').content)
        .find((content) => content.startsWith('"\u00a0'));
      return {
        status: all('.statusbar-item')
          .map(({ innerText }) => innerText)
          .filter((item) => /decided|^Ln /.test(item))
          .join(' '),
        hint: hint?.slice(1, -1).trim() ?? '',
        typed: shown('.quick-input-box input').map((box) => (box as HTMLInputElement).value),
        list: shown('.quick-input-title, .quick-input-list .monaco-list-row').map(
          (part) => `${part.classList.contains('focused')} ${part.innerText}`,
        ),
      };
    });
  }

  /** The term in focus in a text, the hint beside it, and how many terms are open. */
  async look(text: string) {
    const { status, hint } = await this.read();
    const [, decided, total] = /(\d+) of (\d+) decided/.exec(status) ?? [];
    const [, line, column, length = 0] = /Ln (\d+), Col (\d+)(?: \((\d+) sel)?/.exec(status) ?? [];
    const end = (line === '1' ? 0 : text.indexOf('\n') + 1) + Number(column) - 1;
    const focus = { start: end - Number(length), end };
    return { focus, hint, open: Number(total) - Number(decided) };
  }
}

/** The hint cuts long names short. */
const isName = (shown: string, name: string) =>
  shown.endsWith('…') ? name.startsWith(shown.slice(0, -1)) : shown === name;

/** The one key that gives the gold's link, if the hint shows one. */
export function keyInHint(hint: string, { concepts }: Gold): string | undefined {
  const choices = hint.startsWith('1 ') ? hint.split(' · ').map((part) => part.slice(2)) : [hint];
  const position = choices.findIndex((choice) => {
    const names = choice.split(' + ');
    return (
      names.length === concepts.length &&
      concepts.every(({ name }) => names.some((shown) => isName(shown, name)))
    );
  });
  return position < 0 ? undefined : position === 0 ? 'a' : String(position + 1);
}
