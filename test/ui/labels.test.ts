import { assertAccessible, dashboard, lists, runEvaluation, shows } from '../support/dashboard';
import { jsonLines } from '../support/summaries';
import { openProject, screenshot, useWorkbench } from '../support/ui';

const TEXT = 'Ada never saw Rome, but saw Paris and Bob.';

function corpus(...mentions) {
  const stored = mentions.map(([words, className, negated]) => {
    const start = TEXT.indexOf(words);
    return { spans: [[start, start + words.length]], class: className, attributes: { negated } };
  });
  return jsonLines({ id: 'a', text: TEXT, mentions: stored });
}

describe('classes and attributes in the dashboard', () => {
  useWorkbench();

  it('scores a gold of classes, and lists the mentions behind a value', async () => {
    await openProject({
      'referent.json': JSON.stringify({
        scheme: { classes: ['Person', 'Place'], attributes: [{ name: 'negated' }] },
        evaluations: { labels: { gold: 'gold.jsonl', systems: ['run.jsonl'] } },
      }),
      'gold.jsonl': corpus(
        ['Ada', 'Person'],
        ['Rome', 'Place', true],
        ['Paris', 'Place'],
        ['Bob', 'Person'],
      ),
      'run.jsonl': corpus(['Ada', 'Person'], ['Rome', 'Place'], ['Paris', 'Person']),
    });
    await runEvaluation('labels');
    await shows('The span and its class are right.');
    await shows('Accuracy 0.667, over the 3 mentions');
    await screenshot('labels-top');
    const values = dashboard().getByRole('table', { name: 'Attribute negated' });
    await values.scrollIntoViewIfNeeded();
    await screenshot('labels-cards');
    await assertAccessible('Overview');
    await values.getByRole('button', { name: 'true' }).click();
    await lists('Rome');
    await shows('negated: false');
    await screenshot('labels-errors');
  });
});
