import assert from 'node:assert/strict';
import { enterMode, locks, openSmallProject, openText } from '../support/annotating';
import { press, read, status, type, useWorkbench, workbench } from '../support/ui';
import { eventually } from '../support/workspace';

describe('a crash of the extension host', () => {
  useWorkbench();

  it('ends annotation mode, and leaves the text unlocked @slow', async () => {
    await openSmallProject();
    await openText({ 'a.txt': 'Some gout here.' });
    await enterMode();
    await locks().waitFor();
    await workbench.crashExtensionHost();
    await status('0 of 1 decided').filter({ hasNotText: 'Annotating' }).waitFor();
    await locks().waitFor({ state: 'detached' });
    await workbench.goTo(1, 1);
    await type('And ');
    await press('ControlOrMeta+s');
    await eventually(() => assert.equal(read('a.txt'), 'And Some gout here.'));
  });
});
