import assert from 'node:assert/strict';
import {
  assertAccessible,
  button,
  dashboard,
  holds,
  inEachTheme,
  runEvaluation,
  tab,
} from '../support/dashboard';
import { screenshot, shareProject, useWorkbench, workbench } from '../support/ui';

const MARKUP = '<img src=x>';
const TEXT = `gout GOUT podagra cold flu rash ${MARKUP}`;

function pubtator(links) {
  const lines = Object.entries(links).map(([words, id]) => {
    const start = TEXT.indexOf(words);
    return [1, start, start + words.length, words, 'Disease', id].join('\t');
  });
  return [`1|t|${TEXT}`, '1|a|None.', ...lines].join('\n');
}

describe('clusters, tree and disparities in the dashboard', () => {
  // Of seven spans, GOUT is linked wrongly, flu is missed and rash is spurious.
  const files = {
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
  };
  useWorkbench();
  beforeEach(async () => {
    await shareProject(files);
    await runEvaluation('small');
  });

  const choose = (name, label) =>
    dashboard().getByRole('combobox', { name }).selectOption({ label });
  const texts = (selector, expected) => holds(dashboard().locator(selector), expected);

  /** Checks the errors that a drill-down led to, and returns to the view. */
  async function drillsDownTo(mentions, view) {
    await texts('.case mark', mentions);
    await button('Clear filters').click();
    await tab(view);
  }

  it('leads from each of all measures to its errors or to the clusters', async () => {
    const follow = async (measure, column) => {
      await tab('Overview');
      await dashboard().getByText('All measures of').click();
      const name = new RegExp(`^${measure} `);
      await dashboard().getByRole('row', { name }).getByRole('button').nth(column).click();
    };
    await follow('strong_typed_all_match', 0);
    await drillsDownTo(['GOUT', 'rash'], 'Overview');
    await follow('b_cubed', 1);
    await dashboard().getByRole('tab', { name: 'Clusters', selected: true }).waitFor();
  });

  it('shows how a cluster was split and merged, with markup as text', async () => {
    await tab('Clusters');
    await texts('[role=gridcell][data-text] span', ['GOUT', 'cold', MARKUP]);
    await dashboard()
      .getByText('3 mentions, split into 2 parts and merged with 2 others')
      .waitFor();
    await button('1 not in the gold').click();
    await drillsDownTo(['rash'], 'Clusters');
    await dashboard().getByRole('searchbox', { name: 'Search clusters' }).fill('<img');
    await texts('.analysis-parts h2', [`${MARKUP} M`]);
    assert.equal(await dashboard().locator('img').count(), 0);
  });

  it('leads from a cell to its errors by keyboard', async () => {
    await tab('Clusters');
    await button(/^Missed$/).click();
    for (const key of ['ArrowRight', 'ArrowRight', 'Enter']) {
      await dashboard().getByRole('grid').press(key);
    }
    await drillsDownTo(['flu'], 'Clusters');
  });

  it('leads from each chart of the tree to its errors, and keeps its choices over a reload @slow', async () => {
    await tab('Tree');
    const root = dashboard().getByRole('treeitem', { name: 'all mentions: 42.9%, 7 mentions' });
    for (const shape of ['Sunburst', 'Treemap', 'Node-link']) {
      await button(shape).click();
      await root.focus();
      await texts('[role=tooltip] dd', ['42.9%', '7 mentions', '7 (100.0%)']);
      await root.press('Enter');
      await drillsDownTo(['GOUT', 'flu', 'rash'], 'Tree');
    }
    await choose('Metric', 'Wrong link');
    await dashboard().getByRole('treeitem', { name: 'case = upper: 100.0%, 1 mention' }).click();
    await drillsDownTo(['GOUT'], 'Tree');

    await workbench.reloadWindow();
    await dashboard().getByRole('button', { name: 'Node-link', pressed: true }).waitFor();
    await dashboard().getByRole('heading', { name: 'Wrong link' }).waitFor();
  });

  it('compares subgroups, says which it hides, and follows the shared filters', async () => {
    await tab('Disparities');
    await choose('Feature', 'case – How the mention is capitalized');
    await choose('Smallest group', '2');
    await dashboard().getByText('Hidden: 1 subgroup with fewer than 2 mentions').waitFor();
    await texts('[data-verdict=unclear]:visible td', ['6', '33.3%', '−9.5 pt', '']);
    await button('case = lower').click();
    await drillsDownTo(['flu', 'rash'], 'Disparities');

    await dashboard().getByRole('searchbox', { name: 'Search', exact: true }).fill('no such words');
    await dashboard().getByText('No mentions pass the filters').waitFor();
    await button('Clear filters').click();
  });

  it('has no serious fault of accessibility in any theme @slow', async () => {
    await tab('Tree');
    await button('Node-link').click();
    await tab('Disparities');
    await choose('Feature', 'case – How the mention is capitalized');
    await choose('Smallest group', '2');
    await inEachTheme(async (theme) => {
      for (const view of ['Clusters', 'Tree', 'Disparities']) {
        await tab(view);
        await dashboard().locator('.analysis').waitFor();
        await assertAccessible(`${view} in ${theme}`);
        await screenshot(`analysis-${view}-${theme}`);
      }
    });
  });
});
