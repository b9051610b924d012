// Usage: keystrokes.ts DATA_FOLDER [--screenshots]
// Annotates ten abstracts in a real workbench and counts the keys. docs/annotating.md has the method.
import assert from 'node:assert/strict';
import { spawnSync } from 'node:child_process';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { isDeepStrictEqual, parseArgs } from 'node:util';
import { build } from '../scripts/build';
import { distFolder } from '../scripts/lib/paths';
import { runScript } from '../scripts/lib/process';
import { occurrencesOf } from '../src/link/occurrences';
import { overlaps, type Span } from '../src/text/span';
import { openWorkbench, type Workbench } from '../test/support/workbench';
import { eventually, makeFolder } from '../test/support/workspace';

const ABSTRACTS = 10;
/** Pressing the button and letting it go. */
const MOUSE_SELECTION_COST = 2;
/** A newcomer types this much before looking at the list, and then looks after each letter. */
const FIRST_LETTERS = 4;
/** Only so many rows are read. */
const ROWS_READ = 5;
const SETTLE_MS = 200;

interface Concept {
  id: string;
  name: string;
}

interface Gold extends Span {
  concepts: Concept[];
}

interface Abstract {
  file: string;
  text: string;
  gold: Gold[];
}

type Kind = 'right suggestions' | 'rejections' | 'corrections' | 'missed mentions' | 'moving';

/** MEDIC's lines are "id|other ids||name|synonyms". A concept's own id wins over another's alias. */
function readConcepts(medic: string) {
  const entries = medic.split(/\r?\n/).map((line) => {
    const [ids, labels = ''] = line.split('||');
    return { ids: ids.split('|'), name: labels.split('|')[0] };
  });
  return (written: string) => {
    const id = written.trim().replace(/^\w+:/, '');
    const entry =
      entries.find(({ ids }) => ids[0] === id) ?? entries.find(({ ids }) => ids.includes(id));
    assert.ok(entry, `MEDIC has no concept ${id}`);
    return { id: entry.ids[0], name: entry.name };
  };
}

function readAbstract(block: string, conceptOf: ReturnType<typeof readConcepts>): Abstract {
  const [title, body, ...mentions] = block.split(/\r?\n/);
  const gold = mentions.map((line) => {
    const [, start, end, , , ids] = line.split('\t');
    return { start: Number(start), end: Number(end), concepts: ids.split(/[|+]/).map(conceptOf) };
  });
  const text = [title, body].map((line) => line.replace(/^\d+\|[ta]\|/, '')).join('\n');
  return { file: `${title.split('|')[0]}.txt`, text, gold };
}

const isSameSpan = (a: Span, b: Span) => a.start === b.start && a.end === b.end;

/** The hint cuts long names short. */
const isName = (shown: string, name: string) =>
  shown.endsWith('…') ? name.startsWith(shown.slice(0, -1)) : shown === name;

/** Knows the gold, and of Referent only what is on the screen. */
class Annotator {
  readonly tally = new Map<Kind, { cases: number; keys: number }>();
  private keys = 0;
  private text = '';
  private left: Gold[] = [];

  constructor(
    private readonly workbench: Workbench,
    private readonly snap: (name: string) => Promise<unknown>,
  ) {}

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
        this.likeOf(gold).length > 2 ? this.applyToLike(gold) : this.link(gold),
      );
    } else {
      await this.counting('corrections', async () => {
        await this.resizeTo(gold);
        const cost = await this.link(gold);
        // Going back, F and Enter are three keys.
        if (cost * this.likeOf(gold).length > 3) {
          await this.returnTo(gold);
          await this.applyToLike(gold);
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

  private async applyToLike(gold: Gold): Promise<void> {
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
    await this.settle();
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

  /** Presses a key, and waits until the screen has answered. */
  private async press(key: string): Promise<void> {
    const before = await this.screen();
    await this.workbench.page.keyboard.press(key);
    this.keys++;
    await eventually(async () =>
      assert.notDeepEqual(await this.screen(), before, `${key} changed nothing`),
    );
    await this.settle();
  }

  private async settle(): Promise<void> {
    await eventually(async () => {
      const before = await this.screen();
      await delay(SETTLE_MS);
      assert.deepEqual(await this.screen(), before);
    });
  }

  private screen() {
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

  private async look() {
    const { status, hint } = await this.screen();
    const [, decided, total] = /(\d+) of (\d+) decided/.exec(status) ?? [];
    const [, line, column, length = 0] = /Ln (\d+), Col (\d+)(?: \((\d+) sel)?/.exec(status) ?? [];
    const end = (line === '1' ? 0 : this.text.indexOf('\n') + 1) + Number(column) - 1;
    const focus = { start: end - Number(length), end };
    return { focus, hint, open: Number(total) - Number(decided) };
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

/** The one key that gives the gold's link, if the hint shows one. */
function keyInHint(hint: string, { concepts }: Gold): string | undefined {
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

function evaluate(goldFile: string, folder: string) {
  const command = ['evaluate', goldFile, '.', '--fail-under', 'strong_all_match=1'];
  return spawnSync(process.execPath, [path.join(distFolder, 'cli.js'), ...command], {
    cwd: folder,
    encoding: 'utf8',
  });
}

function report({ tally }: Annotator, mentions: number): void {
  console.table(Object.fromEntries(tally));
  const keys = [...tally.values()].reduce((sum, kind) => sum + kind.keys, 0);
  console.log(`${keys} keys for ${mentions} gold mentions: ${(keys / mentions).toFixed(2)} each`);
  console.log(`A chord counts as one key, and a mouse selection as ${MOUSE_SELECTION_COST}.`);
}

runScript(async () => {
  const { values, positionals } = parseArgs({
    options: { screenshots: { type: 'boolean' } },
    allowPositionals: true,
  });
  assert.ok(positionals[0], 'Name the data folder: npm run bench:keystrokes -- FOLDER');
  const data = path.resolve(process.env.INIT_CWD ?? '.', positionals[0]);
  const medic = path.join(data, 'medic', 'medic_06Jul2012.txt');
  const blocks = readFileSync(path.join(data, 'ncbi-disease', 'NCBIdevelopset_corpus.txt'), 'utf8')
    .trim()
    .split(/\r?\n\r?\n/)
    .slice(0, ABSTRACTS);
  const conceptOf = readConcepts(readFileSync(medic, 'utf8'));
  const abstracts = blocks
    .map((block) => readAbstract(block, conceptOf))
    .sort((a, b) => a.file.localeCompare(b.file));
  const goldFile = path.join(makeFolder({ 'gold.txt': `${blocks.join('\n\n')}\n` }), 'gold.txt');
  const folder = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: path.basename(medic) }] }),
    [path.basename(medic)]: readFileSync(medic),
    ...Object.fromEntries(abstracts.map(({ file, text }) => [file, text])),
  });

  await build();
  const workbench = await openWorkbench({ folder, file: abstracts[0].file });
  let shots = 0;
  const annotator = new Annotator(workbench, async (name) => {
    await (values.screenshots && workbench.screenshot(`keystrokes-${++shots}-${name}`));
  });
  try {
    await workbench.page.locator('.statusbar-item', { hasText: 'decided' }).waitFor();
    for (const abstract of abstracts) {
      console.log(abstract.file);
      await annotator.annotate(abstract, abstract === abstracts[0]);
    }
  } catch (error) {
    console.error(`See ${await workbench.screenshot('keystrokes-failure')}`);
    throw error;
  } finally {
    await workbench.close();
  }
  const { status, stdout, stderr } = evaluate(goldFile, folder);
  console.log(stdout, stderr);
  report(annotator, abstracts.flatMap(({ gold }) => gold).length);
  assert.equal(status, 0, 'The sidecars differ from the gold. The outcomes above say how.');
});
