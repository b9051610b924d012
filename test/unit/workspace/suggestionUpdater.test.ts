import assert from 'node:assert/strict';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { quote, touches } from '../../../src/text/span';
import { Scheduler } from '../../../src/util/scheduler';
import { SuggestionUpdater } from '../../../src/workspace/tasks/suggestionUpdater';
import { fakeClock } from '../../support/memoryStore';

/** Suggests the words in `ids`, and logs each request as "near" or "whole". */
class WordSuggester {
  ids = { gout: 'G', flu: 'F' };
  requests = [];

  async suggest({ text, near }) {
    this.requests.push(near ? 'near' : 'whole');
    return [...text.matchAll(/\w+/g)]
      .filter(([word]) => word in this.ids)
      .map(({ 0: word, index }) => ({
        spans: [{ start: index, end: index + word.length }],
        status: 'SELECTED',
        link: { kind: 'concepts', ids: [this.ids[word]] },
      }))
      .filter(({ spans }) => !near || touches(spans[0], near));
  }
}

async function opened(text) {
  const errors = [];
  const scheduler = new Scheduler((error) => errors.push(error.message));
  const suggester = new WordSuggester();
  const view = { isVisible: true };
  const file = new AnnotatedFile('a.txt', text, ({ runs }) => runs && updater.edit(runs));
  const updater = new SuggestionUpdater(file, {
    suggester,
    scheduler,
    isVisible: () => view.isVisible,
  });
  await updater.whenUsable();
  suggester.requests.length = 0;
  const type = (start, typed) => {
    scheduler.noteKey();
    file.edit([{ start, end: start, text: typed }]);
  };
  const shown = () =>
    file.shown.map(({ spans, link }) => `${quote(file.currentText, spans)}=${link.ids}`);
  const learn = (ids) => {
    scheduler.noteKey();
    Object.assign(suggester.ids, ids);
    updater.markStale();
  };
  return { file, updater, suggester, scheduler, view, errors, type, shown, learn };
}

describe('the suggestions of an open text', () => {
  const wait = fakeClock();

  for (const length of [100, 200_000]) {
    it(`follow typing after 150 ms, and the whole text a pause, in ${length} characters`, async () => {
      const { suggester, type, shown } = await opened(`${' '.repeat(length)}gout`);
      type(0, 'fl');
      await wait(149);
      type(2, 'u');
      await wait(149);
      assert.deepEqual([suggester.requests, shown()], [[], ['gout=G']]);
      await wait(1);
      assert.deepEqual([suggester.requests, shown()], [['near'], ['flu=F', 'gout=G']]);
      await wait(850);
      assert.deepEqual(suggester.requests, ['near', 'whole']);
      await wait(60_000);
      assert.equal(suggester.requests.length, 2);
    });
  }

  it('take in the latest typing at once for a command', async () => {
    const { updater, type, shown } = await opened(' gout');
    type(0, 'flu');
    await updater.whenUsable();
    assert.deepEqual(shown(), ['flu=F', 'gout=G']);
  });

  it('are found in the whole text after a large paste', async () => {
    const { updater, suggester, type } = await opened(' gout');
    type(0, 'flu '.repeat(1000));
    await updater.whenUsable();
    assert.deepEqual(suggester.requests, ['whole']);
  });

  it('use a decision at once around the cursor, and elsewhere after a pause', async () => {
    const { updater, shown, learn } = await opened(`gout${' '.repeat(10_000)}gout`);
    learn({ gout: 'new' });
    await updater.relinkAround(0);
    assert.deepEqual(shown(), ['gout=new', 'gout=G']);
    await wait(1000);
    assert.deepEqual(shown(), ['gout=new', 'gout=new']);
  });

  it('keep the term in focus as it was shown, until the focus moves', async () => {
    const { file, shown, learn } = await opened('gout gout');
    file.focusOn(file.shown[0].spans);
    learn({ gout: 'new' });
    await wait(1000);
    assert.deepEqual(shown(), ['gout=G', 'gout=new']);
    file.focusOn(undefined);
    assert.deepEqual(shown(), ['gout=new', 'gout=new']);
  });

  it('change in focus too for a command that asks, as undo does', async () => {
    const { file, updater, shown, learn } = await opened('gout');
    file.focusOn(file.shown[0].spans);
    learn({ gout: 'new' });
    await updater.relinkAround(0);
    assert.deepEqual(shown(), ['gout=new']);
  });

  it('change in focus too when the knowledge base changes', async () => {
    const { file, updater, suggester, shown } = await opened('gout');
    file.focusOn(file.shown[0].spans);
    suggester.ids.gout = 'new';
    updater.reset();
    await updater.whenUsable();
    assert.deepEqual(shown(), ['gout=new']);
  });

  it('are not linked again while the text is hidden, but before its next use', async () => {
    const { updater, suggester, view, shown, learn } = await opened('gout');
    view.isVisible = false;
    learn({ gout: 'new' });
    await wait(60_000);
    assert.deepEqual(suggester.requests, []);
    await updater.whenUsable();
    assert.deepEqual(shown(), ['gout=new']);
  });

  it('stay when the suggester fails, which is reported and keeps no command waiting', async () => {
    const { updater, suggester, errors, shown } = await opened('gout');
    suggester.suggest = () => Promise.reject(new Error('out of memory'));
    updater.reset();
    await updater.whenUsable();
    await wait();
    assert.deepEqual([errors, shown()], [['out of memory'], ['gout=G']]);
  });

  it('are not asked for by a command that ends after the text was closed', async () => {
    const { file, updater, suggester, learn } = await opened('gout');
    learn({ gout: 'new' });
    updater.dispose();
    await updater.relinkAround(0);
    assert.deepEqual([suggester.requests, file.hasLinked], [[], false]);
  });

  it('are complete when the scheduler is idle, without any time passing', async () => {
    const { scheduler, suggester, type } = await opened(' gout');
    type(0, 'flu');
    await scheduler.whenIdle();
    assert.deepEqual(suggester.requests, ['near', 'whole']);
  });
});
