import assert from 'node:assert/strict';
import { existsSync } from 'node:fs';
import { annotatingWorkbench, OTHER_EXTENSION } from '../support/annotating';
import { showHover } from '../support/editor';
import { eventually, makeFolder } from '../support/workspace';

const TEXT = 'Some gout here.\nSome flu there.';
const SHOWN = 'Some gout here. Some flu there.';

describe('annotation mode', () => {
  const desk = annotatingWorkbench({ otherExtension: makeFolder(OTHER_EXTENSION) });
  const { open, press, shows, status, stores } = desk;
  const locks = () => desk.page.locator('.tab .tab-label[aria-label*="Read-only"]');
  const listOf = (title) => desk.page.locator('.quick-input-title:visible', { hasText: title });

  async function enter() {
    await press('Alt+a');
    await status('Annotating').waitFor();
    await status('selected)').waitFor();
  }

  async function leave() {
    await desk.workbench.runCommand('Referent: Toggle Annotation Mode');
    await status('Annotating').waitFor({ state: 'detached' });
  }

  async function typesInto(name) {
    await desk.workbench.goTo(1, 1);
    await desk.page.keyboard.type('New. ');
    await press('ControlOrMeta+s');
    await eventually(() => assert.equal(desk.read(name), `New. ${TEXT}`));
  }

  async function sendKeys(...keys) {
    const session = await desk.page.context().newCDPSession(desk.page);
    for (const key of keys) {
      await session.send('Input.dispatchKeyEvent', { type: 'keyDown', text: key.key, ...key });
      await session.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key });
    }
  }

  afterEach(async () => {
    if (await status('Annotating').count()) {
      await leave();
    }
    await desk.workbench.runCommand('View: Close All Editors');
  });

  it('keeps the text from keys, the clipboard, the mouse and input methods', async () => {
    const { page, workbench } = desk;
    await open({ 'routes.txt': TEXT });
    await enter();
    await locks().waitFor();
    const selected = await page.locator('.view-overlays .selected-text').first().boundingBox();
    await page.mouse.move(selected.x + 5, selected.y + 5);
    await page.mouse.down();
    await page.mouse.move(selected.x - 20, selected.y + 25, { steps: 5 });
    await page.mouse.up();
    await workbench.goTo(1, 8);
    await press('ControlOrMeta+x', 'ControlOrMeta+v', 'ControlOrMeta+Backspace', 'Shift+Backspace');
    await press('Shift+Delete', 'ControlOrMeta+Enter', 'Alt+ArrowDown', 'Shift+Enter');
    const session = await page.context().newCDPSession(page);
    for (const text of ['に', 'にほ']) {
      await session.send('Input.imeSetComposition', { text, selectionStart: 1, selectionEnd: 1 });
    }
    await session.send('Input.insertText', { text: '日本' });
    await workbench.screenshot('read-only');
    await leave();
    await shows(SHOWN);
    assert.equal(await page.locator('.tab.dirty').count(), 0);
    await typesInto('routes.txt');
  });

  it('leaves no text locked, whether it is active, hidden or closed', async () => {
    await open({ 'closed.txt': TEXT });
    await enter();
    await locks().waitFor();
    await desk.workbench.runCommand('View: Close Editor');
    for (const [index, name] of ['hidden.txt', 'active.txt'].entries()) {
      await open({ [name]: TEXT });
      await locks().nth(index).waitFor();
    }
    await press('Escape');
    await status('Annotating').waitFor({ state: 'detached' });
    await locks().first().waitFor({ state: 'detached' });
    assert.deepEqual(await desk.page.locator('.tab .label-name').allTextContents(), [
      'hidden.txt',
      'active.txt',
    ]);
    await typesInto('active.txt');
    await desk.workbench.openFile('closed.txt');
    await typesInto('closed.txt');
  });

  it('has ended after a reload', async () => {
    await open({ 'reload.txt': TEXT });
    await enter();
    await locks().waitFor();
    await desk.workbench.reloadWindow();
    await status('0 of 2 decided').filter({ hasNotText: 'Annotating' }).waitFor();
    await typesInto('reload.txt');
  });

  it('keeps unsaved edits as they are, and lets them be saved', async () => {
    await open({ 'unsaved.txt': TEXT });
    await desk.page.keyboard.type('New. ');
    await enter();
    await press('a');
    await stores('unsaved.txt', ['gout=D1']);
    await status('Ln 2').waitFor();
    await press('Alt+ArrowUp');
    await status('Annotation mode is on').waitFor();
    await press('ControlOrMeta+s');
    await locks().waitFor();
    assert.equal(desk.read('unsaved.txt'), `New. ${TEXT}`);
    await status('1 of 2 decided').waitFor();
  });

  it("takes back another extension's edit, with the decision that it hit", async () => {
    await open({ 'edited.txt': TEXT });
    await enter();
    await press('a');
    await stores('edited.txt', ['gout=D1']);
    await desk.workbench.runCommand('Shorten');
    await status('Annotation mode is on').waitFor();
    await status('1 of 2 decided').waitFor();
    await leave();
    await shows(SHOWN);
  });

  it('shows what changes on disk', async () => {
    await open({ 'pulled.txt': TEXT });
    await enter();
    await press('a');
    await stores('pulled.txt', ['gout=D1']);
    desk.write({ 'pulled.txt': `A cold.\n${TEXT}` });
    await status('1 of 3 decided').waitFor();
    await leave();
    await shows(`A cold. ${SHOWN}`);
  });

  it('stays on when Escape closes a hover, and when it is pressed twice stays off', async () => {
    await open({ 'hover.txt': TEXT });
    await enter();
    const hover = await showHover(desk.workbench);
    await press('Escape', 'a');
    await stores('hover.txt', ['gout=D1']);
    await hover.waitFor({ state: 'hidden' });
    await press('Escape', 'Escape');
    await status('Annotating').waitFor({ state: 'detached' });
    await typesInto('hover.txt');
  });

  it('lets nothing through that was typed for a list that had not opened yet', async () => {
    await open({ 'late.txt': TEXT });
    await enter();
    // In one turn of the window, so that the list cannot open between them.
    await desk.page.evaluate(() => {
      for (const letter of 'CLIR') {
        const key = { code: `Key${letter}`, keyCode: letter.charCodeAt(0), bubbles: true };
        document.activeElement.dispatchEvent(new KeyboardEvent('keydown', key));
      }
    });
    await listOf('【gout】').waitFor();
    await press('Escape');
    await status('before the list had opened').waitFor();
    assert.equal(existsSync(desk.pathOf('late.txt.referent.jsonl')), false);
    await leave();
    await shows(SHOWN);
  });

  it('takes the number pad, and the letters of Cyrillic and Greek keyboards', async () => {
    await open({ 'keyboards.txt': 'A cold, gout, flu, gout and flu.' });
    await enter();
    const pad = (digit) => {
      const code = `Numpad${digit}`;
      return { key: `${digit}`, code, windowsVirtualKeyCode: 96 + digit, isKeypad: true };
    };
    // Such a layout gives its own letter, and the Latin key's code.
    const letter = (key, latin) => {
      return { key, code: `Key${latin}`, windowsVirtualKeyCode: latin.charCodeAt(0) };
    };
    await sendKeys(pad(2), pad(0), letter('ф', 'A'), letter('ρ', 'R'));
    await stores('keyboards.txt', ['cold=D5', 'gout=NIL', 'flu=D2', 'gout=REJECTED']);
  });

  it('leaves no sidecar when the only decision is undone, however often it was made', async () => {
    await open({ 'undone.txt': 'Only gout.' });
    await enter();
    await press('r', 'r', 'u');
    await status('Undid').waitFor();
    await status('0 of 1 decided').waitFor();
    await eventually(() => assert.ok(!existsSync(desk.pathOf('undone.txt.referent.jsonl'))));
    await press('Shift+U');
    await stores('undone.txt', ['gout=REJECTED']);
  });
});
