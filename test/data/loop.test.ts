// The whole loop on the NCBI disease corpus, from the installed package.
import assert from 'node:assert/strict';
import { cpSync, readFileSync } from 'node:fs';
import path from 'node:path';
import { root } from '../../scripts/lib/paths';
import { FIXES } from '../../src/evaluate/fixes';
import { referent } from '../support/cli';
import { decorations, showHover, storedRecords } from '../support/editor';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const data = (file) => readFileSync(path.join(process.env.REFERENT_DATA, file));
const TEXT = 'texts/9050866.txt';

describe('the loop on NCBI development with MEDIC 2012', () => {
  let project;
  let cwd;
  let workbench;
  let link;
  before(async () => {
    project = makeFolder({
      'referent.json': '{"knowledgeBases": [{"path": "medic.txt"}]}',
      'medic.txt': data('medic/medic_06Jul2012.txt'),
      'gold.txt': data('ncbi-disease/NCBIdevelopset_corpus.txt'),
      [TEXT]: [
        ...String(data('ncbi-disease/NCBIdevelopset_corpus.txt')).matchAll(/^9050866\|.\|(.*)/gm),
      ]
        .map(([, line]) => line)
        .join('\n'),
    });
    referent(['annotate', 'gold.txt', '--kb', 'medic.txt', '--to', 'pubtator', '-o', 'run.txt'], {
      cwd: project,
    });
    const { stdout } = referent(
      ['evaluate', 'gold.txt', 'run.txt', '--kb', 'medic.txt', '--json'],
      { cwd: project },
    );
    link = JSON.parse(stdout).systems[0].measures.strong_link_match;
  });
  afterEach(async () => {
    await workbench?.close();
    workbench = undefined;
  });

  /** Opens a copy of the project. */
  async function launch() {
    cwd = makeFolder();
    cpSync(project, cwd, { recursive: true });
    workbench = await openWorkbench({
      folder: cwd,
      file: TEXT,
      vsix: path.join(root, 'referent.vsix'),
      settings: { 'editor.wordWrap': 'on' },
    });
  }

  it('is a package of under 5 MB with its icon, licence, notices and example', () => {
    const vsix = readFileSync(path.join(root, 'referent.vsix'));
    assert.ok(vsix.length < 5e6, `${vsix.length} bytes`);
    const { icon, contributes } = JSON.parse(readFileSync(path.join(root, 'package.json'), 'utf8'));
    const pictures = contributes.walkthroughs[0].steps.map(({ media }) => media.image);
    const notices = 'dist/THIRD-PARTY-NOTICES.txt';
    for (const file of [icon, 'LICENSE.txt', notices, 'examples/referent.json', ...pictures]) {
      // A ZIP file holds its names as they are.
      assert.ok(vsix.includes(`extension/${file}`), file);
    }
  });

  it('reaches its target without learning, on all 787 mentions', () => {
    assert.equal(link.rtp + link.fn, 787);
    assert.ok(link.fscore >= 0.62, `F1 is ${link.fscore}`);
  });

  it('decorates terms, shows their concepts, and keeps a choice over a restart', async () => {
    await launch();
    await eventually(async () =>
      assert.equal((await decorations(workbench))[0], 'ataxia-telangiectasia:dashed'),
    );
    await workbench.goTo(1, 8);
    assert.match(await (await showHover(workbench)).innerText(), /Ataxia Telangiectasia · D001260/);
    await workbench.screenshot('ncbi-1-hover');
    await workbench.page.keyboard.press('Escape');

    await workbench.runCommand('Referent: Choose Meaning');
    await eventually(async () => assert.match((await workbench.quickPickRows())[0], /D001260/));
    await workbench.screenshot('ncbi-2-choose');
    await workbench.pick('D001260');
    await eventually(() => assert.deepEqual(storedRecords(cwd, TEXT)[0].ids, ['D001260']));
    await workbench.restart();
    await eventually(async () =>
      assert.equal((await decorations(workbench))[0], 'ataxia-telangiectasia:solid'),
    );
    await workbench.screenshot('ncbi-3-restarted');
  });

  it('scores as the command line does, takes a fix once, and exports a gold that differs in that line', async () => {
    await launch();
    await workbench.runCommand('Referent: Evaluate');
    await workbench.pick('gold.txt');
    await workbench.page.getByText('Evaluate (2/2)').waitFor();
    await workbench.quickPickRows();
    await workbench.page.keyboard.type('run.txt');
    await workbench.page.keyboard.press('Enter');
    const cells = workbench.webview().getByRole('table', { name: 'Links' }).locator('.score');
    const expected = [link.precision, link.recall, link.fscore].map((score) => score.toFixed(3));
    await eventually(async () => assert.deepEqual(await cells.allTextContents(), expected));
    await workbench.screenshot('ncbi-4-dashboard');
    await workbench.webview().getByRole('tab', { name: 'Errors' }).click();
    await workbench.webview().locator('.case').first().dblclick();
    await workbench.page
      .locator('.monaco-editor[data-uri^="referent"] .view-line')
      .first()
      .waitFor();
    await workbench.screenshot('ncbi-5-error');

    const page = workbench.webview();
    await page.locator('.case', { hasText: 'shifted' }).first().click();
    await page.getByRole('button', { name: FIXES.takeSystem }).dblclick();
    // A link that was wrong on both sides is now right.
    const fscore = (2 * (link.rtp + 1)) / (link.ptp + link.fp + link.rtp + link.fn);
    await page
      .getByText(`→ ${fscore.toFixed(3)}`)
      .first()
      .waitFor();
    await workbench.screenshot('ncbi-6-fixed');

    await workbench.runCommand('Referent: Export Corrected Gold');
    await workbench.pick('PubTator');
    await workbench.page.locator('.quick-input-list').getByText('texts').waitFor();
    await workbench.fill(path.join(cwd, 'fixed.txt'));
    await workbench.page.getByRole('button', { name: 'OK', exact: true }).click();
    const linesOf = (name) => readFileSync(path.join(cwd, name), 'utf8').trim().split(/\r?\n/);
    const [fixed, original] = [await eventually(() => linesOf('fixed.txt')), linesOf('gold.txt')];
    await workbench.screenshot('ncbi-7-exported');
    assert.equal(fixed.length, original.length);
    assert.equal(fixed.filter((line, index) => line !== original[index]).length, 1);
    const args = ['evaluate', 'fixed.txt', 'run.txt', '--kb', 'medic.txt', '--json'];
    const [{ measures }] = JSON.parse(referent(args, { cwd }).stdout).systems;
    assert.equal(measures.strong_link_match.fscore.toFixed(9), fscore.toFixed(9));
  });
});
