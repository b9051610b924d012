// Presses the simulated annotator's keys in a real workbench, to check the simulation.
import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { setTimeout as delay } from 'node:timers/promises';
import { build } from '../../scripts/build';
import { readTextDocument } from '../../src/annotations/textDocument';
import type { Mention } from '../../src/model/mention';
import { LineIndex } from '../../src/text/offsets';
import type { Span } from '../../src/text/span';
import { QUIET } from '../../src/util/jobContext';
import { openText } from '../../src/workspace/corpus/textEncoding';
import { openWorkbench, type Workbench } from '../../test/support/workbench';
import { eventually, makeFolder } from '../../test/support/workspace';
import type { GoldText } from './gold';
import type { Input } from './tally';

/** Longer than the time within which a key counts as a repeat. */
const SETTLE_MS = 500;

/** Returns the mentions that the sidecars hold afterwards, for each text. */
export async function replay(
  knowledgeBase: string,
  texts: GoldText[],
  inputs: Input[],
): Promise<Mention[][]> {
  const name = path.basename(knowledgeBase);
  const folder = makeFolder({
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: name }] }),
    [name]: readFileSync(knowledgeBase),
    ...Object.fromEntries(texts.map(({ path: file, text }) => [file, text])),
  });
  await build();
  const workbench = await openWorkbench({ folder, file: texts[0].path, lean: true });
  try {
    await workbench.driver.whenIdle();
    await workbench.driver.start('referent.reviewByWord');
    await workbench.quickPickRows();
    let current = 0;
    for (const input of inputs) {
      await perform(workbench, input, texts.at(current)?.text ?? '');
      current += Number('key' in input && input.key === 'Shift+D');
    }
    await workbench.driver.whenIdle();
  } catch (error) {
    console.error(`See ${await workbench.screenshot('keystrokes-failure')}`);
    throw error;
  } finally {
    await workbench.close();
  }
  const read = async (file: string) =>
    (await readTextDocument(await openText(file, QUIET), file, QUIET)).mentions;
  return Promise.all(texts.map(({ path: file }) => read(path.join(folder, file))));
}

/** The keys that only show more are left out. */
async function perform(workbench: Workbench, input: Input, text: string): Promise<void> {
  const { page } = workbench;
  const before = await readScreen(workbench);
  if ('key' in input) {
    await page.keyboard.press(input.key);
  } else if ('tick' in input) {
    await page
      .locator(`.quick-input-list [data-index="${input.tick}"] .label-name`)
      .first()
      .click();
  } else if ('select' in input) {
    await select(workbench, input.select, text);
  } else {
    return;
  }
  await eventually(async () =>
    assert.notDeepEqual(
      await readScreen(workbench),
      before,
      `${JSON.stringify(input)} did nothing`,
    ),
  );
  await eventually(async () => {
    const shown = await readScreen(workbench);
    await delay(SETTLE_MS);
    assert.deepEqual(await readScreen(workbench), shown);
  });
}

async function select(workbench: Workbench, spans: Span[], text: string): Promise<void> {
  assert.equal(spans.length, 1, 'The driver selects one span at a time');
  const [{ start, end }] = spans;
  const { line, column } = new LineIndex(text).positionAt(start);
  await workbench.driver.select(line + 1, column + 1, end - start);
}

function readScreen({ page }: Workbench): Promise<string[]> {
  return page.evaluate(() => {
    const parts = '.statusbar-item, .tab.active, .quick-input-widget, .quick-input-box input';
    const focused = '.quick-input-list .focused';
    return [...document.querySelectorAll<HTMLElement>(`${parts}, ${focused}`)]
      .filter((part) => part.checkVisibility())
      .map((part) => (part instanceof HTMLInputElement ? part.value : part.innerText));
  });
}
