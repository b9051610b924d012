import assert from 'node:assert/strict';
import { isDeepStrictEqual } from 'node:util';
import { occurrencesOf } from '../../src/link/occurrences';
import { overlaps, type Span } from '../../src/text/span';
import type { Workbench } from '../../test/support/workbench';
import type { Abstract, Concept, Gold } from './gold';
import { keyInHint, Screen } from './screen';

/** Pressing the button and letting it go. */
export const MOUSE_SELECTION_COST = 2;
/** A newcomer types this much before looking at the list, and then looks after each letter. */
const FIRST_LETTERS = 4;
/** Only so many rows are read. */
const ROWS_READ = 5;

type Kind = 'right suggestions' | 'rejections' | 'corrections' | 'missed mentions' | 'moving';

const isSameSpan = (a: Span, b: Span) => a.start === b.start && a.end === b.end;

/** Knows the gold, and of Referent only what is on the screen. */
export class Annotator {
  readonly tally = new Map<Kind, { cases: number; keys: number }>();
  private readonly screen: Screen;
  private keys = 0;
  private text = '';
  private left: Gold[] = [];

  constructor(
    private readonly workbench: Workbench,
    private readonly snap: (name: string) => Promise<unknown>,
  ) {
    this.screen = new Screen(workbench);
  }

  async annotate({ file, text, gold }: Abstract, isFirst: boolean): Promise<void> {
    this.text = text;
    this.left = [...gold];
    await this.counting('moving', async () => {
      await this.press(isFirst ? 'Alt+a' : 'n');
      await this.workbench.page.getByRole('tab', { name: file, selected: true }).waitFor();
    });
    while ((await this.look()).open > 0) {
      await this.decideFocus();
    }
    while (this.left.length > 0) {
      await this.counting('missed mentions', async () => {
        await this.selectByMouse(this.left[0]);
        await this.link(this.left[0]);
      });
    }
  }

  private async decideFocus(): Promise<void> {
    const { focus, hint } = await this.look();
    const gold = this.left.find((span) => overlaps(span, focus));
    await this.snap('focus');
    if (!gold) {
      await this.counting('rejections', () => this.press('r'));
    } else if (isSameSpan(gold, focus) && keyInHint(hint, gold) === 'a') {
      await this.counting('right suggestions', () =>
        // F and Enter are two keys, so they pay from the third mention on.
        this.likeOf(gold).length > 2 ? this.applyToIdentical(gold) : this.link(gold),
      );
    } else {
      await this.counting('corrections', async () => {
        await this.resizeTo(gold);
        const cost = await this.link(gold);
        // Going back, F and Enter are three keys.
        if (cost * this.likeOf(gold).length > 3) {
          await this.returnTo(gold);
          await this.applyToIdentical(gold);
        }
      });
    }
  }

  private async resizeTo(gold: Gold): Promise<void> {
    for (const [edge, earlier, later] of [
      ['start', 'h', 'Shift+H'],
      ['end', 'Shift+L', 'l'],
    ] as const) {
      const distance = async () => Math.sign((await this.look()).focus[edge] - gold[edge]);
      const direction = await distance();
      while (direction !== 0 && (await distance()) === direction) {
        await this.press(direction > 0 ? earlier : later);
      }
    }
    assert.ok(isSameSpan((await this.look()).focus, gold), `No keys reach “${this.words(gold)}”`);
  }

  /** Gives the number of keys that it took. */
  private async link(gold: Gold): Promise<number> {
    const before = this.keys;
    const key = keyInHint((await this.look()).hint, gold);
    await this.press(key ?? 'c');
    if (!key) {
      await this.pickMeaning(gold.concepts);
    }
    this.left = this.left.filter((other) => other !== gold);
    return this.keys - before;
  }

  private async pickMeaning(concepts: Concept[]): Promise<void> {
    await this.workbench.quickPickRows();
    await this.snap('list');
    if ((await this.rowOf(concepts)) >= 0) {
      await this.takeRow(concepts);
    } else if (concepts.length === 1) {
      await this.search(concepts[0]);
    } else {
      await this.pickLowerRow('Several concepts');
      for (const concept of concepts) {
        await this.search(concept);
      }
      await this.press('Enter');
    }
  }

  /** The position of the row with just these concepts, or -1. */
  private async rowOf(concepts: Concept[]): Promise<number> {
    const rows = (await this.workbench.quickPickRows()).slice(0, ROWS_READ);
    return rows.findIndex(
      (row) =>
        row.includes(' + ') === concepts.length > 1 &&
        concepts.every(({ id }) => row.split(' ').includes(id)),
    );
  }

  /** Types the name until the concept is in view, which may be at once. */
  private async search(concept: Concept): Promise<void> {
    const { name } = concept;
    const letters = [...name.toLowerCase()];
    for (let typed = 0; (await this.rowOf([concept])) < 0;) {
      assert.ok(typed < letters.length, `A search for “${name}” does not find it`);
      const more = letters.slice(typed, Math.max(FIRST_LETTERS, typed + 1));
      typed += more.length;
      for (const letter of more) {
        await this.press(letter);
      }
    }
    await this.takeRow([concept]);
  }

  private async takeRow(concepts: Concept[]): Promise<void> {
    for (let steps = await this.rowOf(concepts); steps > 0; steps--) {
      await this.press('ArrowDown');
    }
    await this.press('Enter');
  }

  /** The gold mentions still to do with these words, or none if the words ever mean something else. */
  private likeOf(gold: Gold): Gold[] {
    const like = occurrencesOf(this.words(gold), this.text)
      .filter((span) => span.start >= gold.start)
      .filter((span) => !isSameSpan(span, gold) || this.left.includes(gold))
      .map((span) => this.left.find((other) => isSameSpan(other, span)));
    const agreeing = like.filter((other): other is Gold =>
      isDeepStrictEqual(other?.concepts, gold.concepts),
    );
    return agreeing.length === like.length ? agreeing : [];
  }

  private async applyToIdentical(gold: Gold): Promise<void> {
    const like = this.likeOf(gold);
    await this.press('f');
    await this.workbench.quickPickRows();
    await this.snap('like');
    await this.press('Enter');
    this.left = this.left.filter((other) => !like.includes(other));
  }

  private async returnTo(gold: Gold): Promise<void> {
    while (!isSameSpan((await this.look()).focus, gold)) {
      await this.press('k');
    }
  }

  /** Counted as a drag, but made with keys, which need no pixel positions. */
  private async selectByMouse({ start, end }: Span): Promise<void> {
    const lines = this.text.slice(0, start).split('\n');
    await this.workbench.goTo(lines.length, lines[lines.length - 1].length + 1);
    for (let offset = start; offset < end; offset++) {
      await this.workbench.page.keyboard.press('Shift+ArrowRight');
    }
    this.keys += MOUSE_SELECTION_COST;
    await this.screen.settle();
    await this.snap('missed');
  }

  /** Up from the first row is the last, so the rows below the concepts are reached from the end. */
  private async pickLowerRow(label: string): Promise<void> {
    const focused = this.workbench.page.locator('.quick-input-list .monaco-list-row.focused');
    while (!(await focused.innerText()).includes(label)) {
      await this.press('ArrowUp');
    }
    await this.press('Enter');
  }

  private async press(key: string): Promise<void> {
    this.keys++;
    await this.screen.press(key);
  }

  private look() {
    return this.screen.look(this.text);
  }

  private words({ start, end }: Span): string {
    return this.text.slice(start, end);
  }

  private async counting(kind: Kind, work: () => Promise<unknown>): Promise<void> {
    const [keysBefore, leftBefore] = [this.keys, this.left.length];
    await work();
    const { cases, keys } = this.tally.get(kind) ?? { cases: 0, keys: 0 };
    this.tally.set(kind, {
      cases: cases + Math.max(1, leftBefore - this.left.length),
      keys: keys + this.keys - keysBefore,
    });
  }
}
