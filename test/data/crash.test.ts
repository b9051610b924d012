// VS Code restarts no extension host in a development window, so this needs the packaged extension.
import assert from 'node:assert/strict';
import path from 'node:path';
import { root } from '../../scripts/lib/paths';
import { annotatingWorkbench, OTHER_EXTENSION } from '../support/annotating';
import { eventually, makeFolder } from '../support/workspace';

describe('a crash of the extension host', () => {
  const desk = annotatingWorkbench({
    vsix: path.join(root, 'referent.vsix'),
    otherExtension: makeFolder(OTHER_EXTENSION),
  });

  it('ends annotation mode, and leaves the text unlocked', async () => {
    const { page, workbench } = desk;
    const lock = page.locator('.tab .tab-label[aria-label*="Read-only"]');
    await desk.open({ 'a.txt': 'Some gout here.' });
    await desk.press('Alt+a');
    await lock.waitFor();
    await workbench.runCommand('Crash');
    await desk.status('0 of 1 decided').filter({ hasNotText: 'Annotating' }).waitFor();
    await lock.waitFor({ state: 'detached' });
    await workbench.goTo(1, 1);
    await page.keyboard.type('And ');
    await desk.press('ControlOrMeta+s');
    await eventually(() => assert.equal(desk.read('a.txt'), 'And Some gout here.'));
  });
});
