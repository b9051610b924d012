import assert from 'node:assert/strict';
import { writeFileSync } from 'node:fs';
import { FIXES } from '../../src/evaluate/fixes';
import {
  button,
  chooseSystem,
  dashboard,
  isComplete,
  row,
  runEvaluation,
  shows,
  tab,
} from '../support/dashboard';
import { annotatedText } from '../support/sidecars';
import {
  clickButton,
  execute,
  exists,
  folder,
  openProject,
  page,
  pathOf,
  press,
  read,
  screenshot,
  start,
  useWorkbench,
  workbench,
} from '../support/ui';
import { eventually } from '../support/workspace';

const TEXT = 'Podagra and asthma ease. A cold comes with fever.';
const MARKUP = '[x](command:y) <b>z</b>';

function pubtator(links) {
  const lines = Object.entries(links).map(([words, id]) => {
    const start = TEXT.indexOf(words);
    return ['1', start, start + words.length, words, 'Disease', id].join('\t');
  });
  return [`1|t|${TEXT}`, ...lines, ''].join('\n');
}

const GOLD = pubtator({ Podagra: 'D1', asthma: 'D2', cold: 'D3' });
/** One of its three links is right, so F1 is 1/3. */
const RUN = pubtator({ asthma: 'D2', cold: 'D4', fever: 'D5' });

describe('fixing errors in the dashboard', () => {
  const evaluations = {
    stored: { gold: 'gold.pubtator', systems: ['run.pubtator'] },
    own: { gold: 'gold.pubtator', systems: ['referent:linker'] },
    sidecars: { gold: 'texts', systems: ['run.pubtator'] },
  };
  const files = {
    'referent.json': JSON.stringify({ knowledgeBases: [{ path: 'kb.dict' }], evaluations }),
    'kb.dict': `D1||gout\nD2||asthma\nD3||cold\nD4||lung disease ${MARKUP}\nD5||fever\n`,
    'gold.pubtator': GOLD,
    'run.pubtator': RUN,
    ...annotatedText('texts/1.txt', TEXT, [
      { words: 'asthma', id: 'D2', className: 'Disease' },
      { words: 'cold', id: 'D3', className: 'Disease' },
    ]),
  };
  useWorkbench();

  const box = () => page.locator('.quick-input-widget input[type=text]:visible');

  async function open(name, title = 'system run.pubtator') {
    await openProject(files);
    await runEvaluation(name, 'Errors');
    await shows(title);
  }

  async function fix(words, kind) {
    await row(words).click();
    await button(FIXES[kind]).click();
  }

  async function movesAndUndoes(before, after) {
    await shows(`Link F1 ${before} → ${after}`);
    await button('Undo').click();
    await shows(`Link F1 ${after} → ${before}`);
  }

  async function saveAs(name) {
    await eventually(async () => assert.match(await box().inputValue(), /gold\.\w+\.\w+$/));
    await page.locator('.quick-input-list').getByText('texts').waitFor();
    await workbench.fill(pathOf(name));
    await clickButton('OK');
    return eventually(() => read(name));
  }

  it("starts from the Explorer's menu", async () => {
    await openProject({ 'menu-gold.pubtator': GOLD, 'menu-run.pubtator': RUN });
    await execute('workbench.view.explorer');
    // The Explorer closes its menu when it redraws.
    await eventually(async () => {
      await press('Escape');
      await page.getByRole('treeitem', { name: 'menu-gold.pubtator' }).click({ button: 'right' });
      await page.getByRole('menuitem', { name: 'Evaluate' }).hover({ timeout: 2000 });
    });
    await press('Enter');
    await chooseSystem('menu-run.pubtator');
    await shows('0.333');
  });

  it('does and undoes each fix of the gold @slow', async () => {
    await open('stored');
    for (const [kind, words, f1] of [
      ['takeSystem', 'fever', '0.571'],
      ['removeGold', 'Podagra', '0.400'],
      ['sameIds', 'cold', '0.667'],
    ]) {
      await fix(words, kind);
      await shows('The gold has 1 correction. Link F1 on the original is 0.333.');
      await movesAndUndoes('0.333', f1);
      assert.equal(read('gold.pubtator'), GOLD);
    }
  });

  it('links the gold to another concept, and exports the corrected corpus', async () => {
    await open('stored');
    await fix('cold', 'relinkGold');
    await workbench.quickPickRows();
    await workbench.fill('lung');
    await workbench.pick('lung disease');
    await shows('Link F1 0.333 → 0.667');
    await screenshot('fixing-relinked');
    await start('referent.exportCorrectedGold');
    await workbench.pick('PubTator');
    assert.match(await saveAs('out.pubtator'), /cold\tDisease\tD4/);
    await movesAndUndoes('0.333', '0.667');
  });

  it('keeps a review when the output changes, and scores again by itself', async () => {
    await open('stored');
    await row('cold').click();
    await button('Confirm').click();
    await shows('1 confirmed');
    writeFileSync(pathOf('run.pubtator'), pubtator({ asthma: 'D2', cold: 'D4' }));
    await shows('Link F1 0.333 → 0.400');
    await row('cold').getByText('✓').waitFor();
    assert.match(read('gold.pubtator.reviews.jsonl'), /"text":"cold"/);
  });

  it('treats markup as text, in the answers over a corpus and in an exported page that needs no other file', async () => {
    await open('stored');
    await row('cold').dblclick();
    const editor = page.locator('.monaco-editor[data-uri*="1.txt"]');
    await editor.locator('.view-line').getByText('Podagra').waitFor();
    await editor.locator('.view-lines').click({ position: { x: 5, y: 5 } });
    await workbench.goTo(1, TEXT.indexOf('cold') + 2);
    await execute('editor.action.showHover');
    const hover = editor.locator('.monaco-hover:visible');
    await hover.getByText(`lung disease ${MARKUP} D4`).waitFor();
    await hover.getByText('cold D3').waitFor();
    assert.equal(await hover.locator('a[data-href^="command:y"]').count(), 0);
    await screenshot('fixing-viewer');
    await execute('workbench.action.closeActiveEditor');

    await button('Export').click();
    await button('Dashboard as HTML…').click();
    const html = await saveAs('out.html');
    assert.match(html, /Content-Security-Policy/);
    assert.ok(!html.includes('<b>z</b>') && !html.includes(folder));
  });

  it("does and undoes each fix of the knowledge base, which changes the built-in linker's score @slow", async () => {
    await open('own', 'system Referent (cross-validated)');
    for (const [kind, words, f1] of [
      ['addSynonym', 'Podagra', '0.857'],
      ['blockTerm', 'fever', '0.800'],
    ]) {
      await fix(words, kind);
      await eventually(() => assert.ok(read('referent.curations.jsonl').includes(words)));
      await movesAndUndoes('0.667', f1);
      assert.ok(!read('referent.curations.jsonl').includes(words));
    }
  });

  it('corrects gold in its sidecar', async () => {
    await open('sidecars', '2 mentions in 1 document');
    await fix('cold', 'takeSystem');
    await eventually(() => assert.match(read('texts/1.txt.referent.jsonl'), /"D4"/));
    await movesAndUndoes('0.400', '0.800');
    assert.match(read('texts/1.txt.referent.jsonl'), /"D3"/);
    assert.ok(!exists('texts.corrections.jsonl'));
  });

  it('keeps a gold of classes without links, and takes an attribute', async () => {
    const named = (mentions) => {
      const spans = Object.entries(mentions).map(([words, [label, attributes]]) => {
        const start = TEXT.indexOf(words);
        return { start, end: start + words.length, label, attributes };
      });
      return JSON.stringify({ id: '1', text: TEXT, spans });
    };
    await openProject({
      'referent.json': JSON.stringify({
        scheme: { classes: ['Disease', 'Symptom'], attributes: ['negated'] },
        evaluations: { names: { gold: 'gold.jsonl', systems: ['run.jsonl'] } },
      }),
      'gold.jsonl': named({ Podagra: ['Symptom'], asthma: ['Disease'], cold: ['Disease'] }),
      'run.jsonl': named({
        asthma: ['Disease', { negated: true }],
        cold: ['Symptom'],
        fever: ['Symptom'],
      }),
    });
    await runEvaluation('names', 'Errors');
    await row('cold').getByText('wrong class').waitFor();
    await row('cold').click();
    await screenshot('fixing-classes');
    await fix('fever', 'takeSystem');
    await shows('Class F1 0.333 → 0.571');
    await isComplete();
    await tab('Overview');
    await dashboard().getByLabel('Attribute negated').getByText('true').click();
    await fix('asthma', 'takeAttributes');
    await eventually(() => {
      const lines = read('gold.jsonl.corrections.jsonl').trim().split('\n');
      const [{ version }, ...edits] = lines.map((line) => JSON.parse(line));
      const added = edits.map(({ add }) => [add.class, add.nil, add.attributes]);
      assert.equal(version, 2);
      assert.deepEqual(added, [
        ['Symptom', false, undefined],
        ['Disease', false, { negated: 'true' }],
      ]);
    });
    await tab('Corrections');
    await shows('negated: true');
    await screenshot('fixing-classes-corrections');
  });
});
