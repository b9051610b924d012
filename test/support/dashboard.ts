// Steps in the dashboard, for the UI tests.
import assert from 'node:assert/strict';
import axe from 'axe-core';
import type { Locator } from 'playwright-core';
import { asks, page, press, start, type, workbench } from './ui';
import { eventually } from './workspace';

export const dashboard = () => workbench.webview();
export const button = (name: string | RegExp) => dashboard().getByRole('button', { name });
export const errorList = () => dashboard().locator('#errors');
export const row = (words: string) => dashboard().locator(`.case:has(mark:text-is("${words}"))`);
export const shows = (text: string | RegExp) => dashboard().getByText(text).first().waitFor();

export async function tab(name: string): Promise<void> {
  if (['Clusters', 'Tree', 'Disparities'].includes(name)) {
    await tab('Analysis');
  }
  await dashboard().getByRole('tab', { name }).click();
}

/** Waits until the matching elements have these texts. */
export const holds = (locator: Locator, expected: string[]) =>
  eventually(async () => assert.deepEqual(await locator.allTextContents(), expected));

/** Waits until the list of errors has these mentions. */
export const lists = (...mentions: string[]) => holds(dashboard().locator('.case mark'), mentions);

/** Runs an evaluation that referent.json names, waits for its full report, and opens a tab. */
export async function runEvaluation(name: string, view = 'Overview'): Promise<void> {
  await start('referent.runEvaluation', name);
  await tab(view);
  await isComplete();
}

/** Waits until the page has what depends on the whole corpus. */
export const isComplete = () => dashboard().locator('.pending').waitFor({ state: 'detached' });

/**
 * Answers the second list of Evaluate by typing. The list starts with the files that the window
 * evaluated last, so the name must be one that no other test uses.
 */
export async function chooseSystem(name: string): Promise<void> {
  await asks('Evaluate (2/2)');
  await page.locator('.quick-input-list').getByText(name).first().waitFor();
  await type(name);
  await press('Enter');
}

/** Asserts that axe finds no serious fault in the page. */
export async function assertAccessible(what: string): Promise<void> {
  const frame = (await (await dashboard().locator('body').elementHandle())!.ownerFrame())!;
  if (!(await frame.evaluate("'axe' in window"))) {
    await frame.evaluate(axe.source);
  }
  // Only the summary leaves the page, as the whole result is slow to serialise.
  const { serious, passed } = await frame.evaluate(async () => {
    const options = { preload: false, resultTypes: ['violations'] };
    const { violations, passes } = await globalThis.axe.run(document.body, options);
    const serious = violations
      .filter(({ impact }) => impact === 'serious' || impact === 'critical')
      .flatMap(({ id, nodes }) => nodes.map(({ html }) => `${id}: ${html}`));
    return { serious, passed: passes.length };
  });
  assert.ok(passed > 0);
  assert.deepEqual({ [what]: serious }, { [what]: [] });
}

/** Runs a check in each theme, and ends in the light one, which the other tests expect. */
export async function inEachTheme(check: (theme: string) => Promise<void>): Promise<void> {
  for (const theme of ['dark', 'highContrast', 'light'] as const) {
    await workbench.setTheme(theme);
    await check(theme);
  }
}
