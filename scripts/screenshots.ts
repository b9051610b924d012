// Takes the pictures in docs/images from the real workbench, by following the tutorial.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { expectNotification, showHover } from '../test/support/editor';
import { openWorkbench, type Workbench } from '../test/support/workbench';
import { copyExamples } from '../test/support/workspace';
import { build } from './build';
import { launchBrowser } from './lib/browser';
import { root, vsixFile } from './lib/paths';
import { runScript } from './lib/process';
import { packageExtension } from './package';

const NARROW = { width: 900, height: 560 };
const MEDIUM = { width: 1200, height: 840 };
const WIDE = { width: 1600, height: 820 };

async function capture({ page }: Workbench, name: string): Promise<void> {
  await page.locator('.notification-toast').waitFor({ state: 'hidden' });
  const file = path.join(root, 'docs/images', `${name}.png`);
  await page.screenshot({ path: file, animations: 'disabled' });
}

/** The Marketplace takes no SVG as an icon. */
async function drawIcon(): Promise<void> {
  const browser = await launchBrowser();
  const page = await browser.newPage();
  await page.setContent(readFileSync(path.join(root, 'media/icon.svg'), 'utf8'));
  const file = path.join(root, 'media/icon.png');
  await page.locator('svg').screenshot({ path: file, omitBackground: true });
  await browser.close();
}

async function annotate(workbench: Workbench): Promise<void> {
  const { page } = workbench;
  await page.locator('.statusbar', { hasText: 'decided' }).waitFor();
  await workbench.goTo(5, 23);
  await showHover(workbench);
  await capture(workbench, 'terms');
  await page.keyboard.press('Escape');
  await workbench.goTo(1, 1);
  await page.keyboard.press('Alt+a');
  await page.locator('.statusbar', { hasText: 'Annotating' }).waitFor();
  const planet = page.locator('.part.panel .monaco-list-row', { hasText: 'smallest planet' });
  await planet.waitFor();
  await capture(workbench, 'deciding');
  await planet.click();
  await page.locator('.statusbar', { hasText: '1 of' }).waitFor();
  await page.keyboard.press('Escape');
  await workbench.runCommand('View: Toggle Panel Visibility');
}

async function evaluate(workbench: Workbench): Promise<void> {
  await workbench.page.setViewportSize(MEDIUM);
  await workbench.runCommand('Referent: Evaluate');
  await workbench.pick('gold.pubtator');
  await workbench.page.getByText('Evaluate (2/2)').waitFor();
  await workbench.pick('context-linker.tsv');
  await workbench.pick('lookup.pubtator');
  await workbench.page.keyboard.press('Enter');
  await workbench.webview().getByRole('table', { name: 'Links' }).waitFor();
  await workbench.webview().locator('.pending').waitFor({ state: 'detached' });
  await capture(workbench, 'overview');
  await workbench.webview().getByRole('tab', { name: 'Errors' }).click();
  await workbench.webview().locator('.case').nth(1).click();
  await capture(workbench, 'errors');
}

async function sideBySide(workbench: Workbench): Promise<void> {
  await workbench.page.setViewportSize(WIDE);
  await workbench.runCommand('View: Move Editor into Next Group');
  await workbench.webview().locator('.case').nth(1).click();
  await workbench.page.locator('.view-lines').first().click();
  await workbench.goTo(5, 23);
  await showHover(workbench);
  await capture(workbench, 'referent');
  await workbench.page.keyboard.press('Escape');
  await workbench.runCommand('View: Close Editors in Other Groups');
  await workbench.page.setViewportSize(NARROW);
}

async function exportTexts(workbench: Workbench): Promise<void> {
  await workbench.runCommand('Referent: Export Annotations');
  await workbench.pick('texts');
  await workbench.page.getByText('Export: Format').waitFor();
  await capture(workbench, 'formats');
  await workbench.pick('BioC XML');
  await workbench.page.locator('.quick-input-list').getByText('evaluation').waitFor();
  await workbench.page.getByRole('button', { name: 'OK', exact: true }).click();
  await expectNotification(workbench, /Exported 1 document/);
}

runScript(async () => {
  await build();
  await drawIcon();
  await packageExtension();
  const workbench = await openWorkbench({
    folder: copyExamples(),
    file: 'texts/night-sky.txt',
    vsix: vsixFile,
    viewport: NARROW,
    settings: {
      'window.commandCenter': false,
      'window.title': 'Referent',
      'editor.fontSize': 13,
      'editor.hover.above': false,
      'editor.occurrencesHighlight': 'off',
    },
  });
  try {
    await workbench.setTheme('dark');
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    for (const step of [annotate, evaluate, sideBySide, exportTexts]) {
      await step(workbench);
    }
  } finally {
    await workbench.close();
  }
});
