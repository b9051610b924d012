import assert from 'node:assert/strict';
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { decorations, expectNotification, showHover } from '../support/editor';
import { servePages } from '../support/pages';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const FILES = {
  'referent.json': JSON.stringify({
    version: 1,
    knowledgeBases: [{ path: 'diseases.dict' }],
    matching: { fuzzy: 1, patterns: [{ regex: 'rs\\d+', class: 'Variant' }] },
  }),
  'diseases.dict': 'D1||melanoma\nD2||lung cancer\n',
  'notes.md': 'A melenoma with rs1042522.\n\n`melanoma` and [lung cancer](docs/melanoma)\n',
  'saved.html': '<h1>Saved</h1><p>On <b>melanoma</b>',
  'report.txt': 'Mine',
};

for (const trusted of [true, false]) {
  describe(`matchers and sources in a ${trusted ? 'trusted' : 'restricted'} workspace`, () => {
    let folder;
    let server;
    let workbench;
    before(async () => {
      folder = makeFolder(FILES);
      server = await servePages({ '/report.html': { body: '<h1>Report</h1>On lung cancer' } });
      workbench = await openWorkbench({ folder, file: 'notes.md', trusted });
    });
    after(() => Promise.all([workbench?.close(), server?.close()]));

    const expectMarked = (expected) =>
      eventually(async () => assert.deepEqual(await decorations(workbench), expected));
    const addText = async (source) => {
      await workbench.runCommand('Referent: Add Text from a URL or HTML File');
      await workbench.pick(source);
    };
    const enter = async (prompt, text) => {
      const box = workbench.page.locator('.quick-input-widget:visible', { hasText: prompt });
      await box.waitFor();
      await workbench.fill(text);
      await workbench.page.keyboard.press('Enter');
    };

    it('marks a misspelling, a pattern and link text, but no code or target', async () => {
      await expectMarked(['melenoma:dashed', 'rs1042522:dotted', 'lung cancer:dashed']);
      await workbench.goTo(1, 5);
      assert.match(await (await showHover(workbench)).innerText(), /melanoma/);
      await workbench.screenshot('matchers');
      await workbench.page.keyboard.press('Escape');
    });

    if (trusted) {
      it('saves a page beside a text of the same name, and opens it', async () => {
        await addText('From a URL');
        await enter('The address of a web page', `${server.origin}/report.html`);
        await expectMarked(['lung cancer:dashed']);
        const read = (name) => readFileSync(path.join(folder, name), 'utf8');
        assert.equal(read('report-2.txt'), 'Report\n\nOn lung cancer\n');
        assert.equal(read('report.txt'), 'Mine');
      });

      it('says why a page could not be fetched', async () => {
        await addText('From a URL');
        await enter('The address of a web page', `${server.origin}/missing`);
        await expectNotification(workbench, /Not added: the server answered 404/);
        await workbench.screenshot('add-text');
      });
    } else {
      it('asks for trust instead of an address', async () => {
        await addText('From a URL');
        await expectNotification(workbench, /needs a trusted workspace/);
        assert.deepEqual(server.requests, []);
      });

      it('still adds an HTML file', async () => {
        await addText('From an HTML File');
        await workbench.pick('saved.html');
        await expectMarked(['melanoma:dashed']);
        await workbench.screenshot('add-text-restricted');
      });
    }
  });
}
