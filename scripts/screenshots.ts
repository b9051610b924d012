// Takes the pictures in docs/images from the real workbench, on the example.
import path from 'node:path';
import { showHover } from '../test/support/editor';
import { openWorkbench, type Workbench } from '../test/support/workbench';
import { copyExamples } from '../test/support/workspace';
import { build } from './build';
import { root } from './lib/paths';

async function capture({ page }: Workbench, name: string): Promise<void> {
  await page.screenshot({
    path: path.join(root, 'docs/images', `${name}.png`),
    animations: 'disabled',
  });
}

async function evaluateExample(workbench: Workbench): Promise<void> {
  await workbench.runCommand('Referent: Evaluate');
  await workbench.pick('gold.pubtator');
  await workbench.page.getByText('Evaluate (2/2)').waitFor();
  await workbench.pick('context-linker.tsv');
  await workbench.pick('lookup.pubtator');
  await workbench.page.keyboard.press('Enter');
  await workbench.webview().getByRole('table', { name: 'Links' }).waitFor();
}

async function main(): Promise<void> {
  await build();
  const workbench = await openWorkbench({
    folder: copyExamples(),
    file: 'texts/night-sky.txt',
    viewport: { width: 1600, height: 820 },
    settings: {
      'window.commandCenter': false,
      'window.title': 'Referent',
      'editor.fontSize': 12,
      'editor.occurrencesHighlight': 'off',
    },
  });
  try {
    await workbench.setTheme('dark');
    await workbench.runCommand('View: Toggle Primary Side Bar Visibility');
    await workbench.goTo(2, 3);
    await workbench.runCommand('Referent: Choose Meaning');
    await workbench.pick('smallest planet');
    await evaluateExample(workbench);
    await workbench.runCommand('View: Move Editor into Next Group');
    await workbench.webview().getByRole('tab', { name: 'Errors' }).click();
    await workbench.webview().locator('.case').nth(1).click();
    await workbench.page.locator('.view-lines').first().click();
    await workbench.goTo(5, 23);
    await showHover(workbench);
    await capture(workbench, 'referent');
  } finally {
    await workbench.close();
  }
}

void main();
