import assert from 'node:assert/strict';
import axe from 'axe-core';
import { openWorkbench } from '../support/workbench';
import { eventually, makeFolder } from '../support/workspace';

const MARKUP = '<img src=x>';
const TEXT = `gout GOUT podagra cold flu rash ${MARKUP}`;

function pubtator(links) {
  const lines = Object.entries(links).map(([words, id]) => {
    const start = TEXT.indexOf(words);
    return [1, start, start + words.length, words, 'Disease', id].join('\t');
  });
  return [`1|t|${TEXT}`, '1|a|None.', ...lines].join('\n');
}

describe('clusters, tree and disparities in the dashboard', function () {
  this.bail(true);
  // Of seven spans, GOUT is linked wrongly, flu is missed and rash is spurious.
  const folder = makeFolder({
    'referent.json': JSON.stringify({
      knowledgeBases: [],
      evaluations: { small: { gold: 'gold.pubtator', systems: ['run.pubtator'] } },
    }),
    'gold.pubtator': pubtator({
      gout: 'G',
      GOUT: 'G',
      podagra: 'G',
      cold: 'C',
      flu: 'C',
      [MARKUP]: 'M',
    }),
    'run.pubtator': pubtator({
      gout: 'G',
      GOUT: 'C',
      podagra: 'G',
      cold: 'C',
      rash: 'G',
      [MARKUP]: 'M',
    }),
  });
  let workbench;

  before(async () => {
    workbench = await openWorkbench({ folder });
    await workbench.runCommand('Referent: Run Named Evaluation');
  });
  after(() => workbench?.close());

  const page = () => workbench.webview();
  const button = (name) => page().getByRole('button', { name });
  const choose = (name, label) => page().getByRole('combobox', { name }).selectOption({ label });
  const open = (name) => page().getByRole('tab', { name }).click();
  const texts = (selector, expected) =>
    eventually(
      async () => assert.deepEqual(await page().locator(selector).allTextContents(), expected),
      15_000,
    );

  /** Checks the errors that a drill-down led to, and returns to the view. */
  async function lists(mentions, view) {
    await texts('.case mark', mentions);
    await button('Clear filters').click();
    await open(view);
  }

  it('leads from each of all measures to its errors or to the clusters', async () => {
    const follow = async (measure, column) => {
      await open('Overview');
      await page().getByText('All measures of').click();
      const name = new RegExp(`^${measure} `);
      await page().getByRole('row', { name }).getByRole('button').nth(column).click();
    };
    await follow('strong_typed_all_match', 0);
    await lists(['GOUT', 'rash'], 'Overview');
    await follow('b_cubed', 1);
    await page().getByRole('tab', { name: 'Clusters', selected: true }).waitFor();
  });

  it('shows how a cluster was split and merged, with markup as text', async () => {
    await open('Clusters');
    await texts('[role=gridcell][data-text] span', ['GOUT', 'cold', MARKUP]);
    await page().getByText('3 mentions, split into 2 parts and merged with 2 others').waitFor();
    await button('1 not in the gold').click();
    await lists(['rash'], 'Clusters');
    await page().getByRole('searchbox', { name: 'Search clusters' }).fill('<img');
    await texts('.analysis-parts h2', [`${MARKUP} M`]);
    assert.equal(await page().locator('img').count(), 0);
    await page().getByRole('searchbox', { name: 'Search clusters' }).fill('');
  });

  it('leads from a cell to its errors by keyboard', async () => {
    await button(/^Missed$/).click();
    for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) {
      await page().getByRole('grid').press(key);
    }
    await lists(['flu'], 'Clusters');
  });

  it('leads from each chart of the tree to its errors', async () => {
    await open('Tree');
    const root = page().getByRole('treeitem', { name: 'all mentions: 42.9%, 7 mentions' });
    for (const shape of ['Sunburst', 'Treemap', 'Node-link']) {
      await button(shape).click();
      await root.focus();
      await texts('[role=tooltip] dd', ['42.9%', '7 mentions', '7 (100.0%)']);
      await root.press('Enter');
      await lists(['GOUT', 'flu', 'rash'], 'Tree');
    }
    await choose('Metric', 'Wrong link');
    await page().getByRole('treeitem', { name: 'case = upper: 100.0%, 1 mention' }).click();
    await lists(['GOUT'], 'Tree');
  });

  it('compares subgroups, and says which it hides', async () => {
    await open('Disparities');
    await choose('Feature', 'case – How the mention is capitalized');
    await choose('Smallest group', '2');
    await page().getByText('Hidden: 1 subgroup with fewer than 2 mentions').waitFor();
    await texts('[data-verdict=unclear]:visible td', ['6', '33.3%', '−9.5 pt', '']);
    await button('case = lower').click();
    await lists(['flu', 'rash'], 'Disparities');
  });

  it('follows the shared filters', async () => {
    await page().getByRole('searchbox', { name: 'Search', exact: true }).fill('no such words');
    await page().getByText('No mentions pass the filters').waitFor();
    await button('Clear filters').click();
  });

  it('keeps its choices over a reload', async () => {
    await open('Tree');
    await workbench.reloadWindow();
    await page().getByRole('button', { name: 'Node-link', pressed: true }).waitFor();
    await page().getByRole('heading', { name: 'Wrong link' }).waitFor();
  });

  it('has no serious fault of accessibility in any theme', async () => {
    const frame = await (await page().locator('body').elementHandle()).ownerFrame();
    await frame.evaluate(axe.source);
    for (const theme of ['light', 'dark', 'highContrast']) {
      await workbench.setTheme(theme);
      for (const view of ['Clusters', 'Tree', 'Disparities']) {
        await open(view);
        await page().locator('.analysis').waitFor();
        const { violations } = await frame.evaluate("axe.run('.analysis', { preload: false })");
        const serious = violations.filter(({ impact }) => ['serious', 'critical'].includes(impact));
        assert.deepEqual(
          serious.map(({ id, nodes }) => [theme, id, nodes[0].html]),
          [],
        );
        await workbench.screenshot(`analysis-${view}-${theme}`);
      }
    }
  });
});
