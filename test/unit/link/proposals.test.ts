import assert from 'node:assert/strict';
import { choiceOf, questionsAbout, withChoices } from '../../../src/link/outside/choices';
import { withProposals } from '../../../src/link/outside/proposals';
import { linkTo } from '../../../src/model/mention';
import { marked, vocabularyOf } from '../../support/core';
import { ANIMALS } from '../../support/models';
import { summaries } from '../../support/summaries';

describe("other models' mentions", () => {
  let linker;
  before(async () => ({ linker } = await vocabularyOf(ANIMALS)));

  /** Each source is a marked-up text, and the id and other fields of its mentions. */
  function joined(sources: [string, string?, object?][], { using = linker, ...options } = {}) {
    const { text } = marked(sources[0][0]);
    const document = { text, sections: [] };
    const proposals = sources.map(([source, id, fields], index) => ({
      source: `model${index + 1}`,
      mentions: marked(source).spans.map((span) => ({
        spans: [span],
        status: 'SELECTED' as const,
        link: id ? linkTo(id) : undefined,
        meanings: [],
        ...fields,
      })),
    }));
    const mentions = withProposals(
      using.suggest(document),
      proposals,
      { linker: using, document },
      options,
    );
    return {
      mentions,
      shown: summaries({ text, mentions }).map((line) => line.replace(/ \/ /g, ' ')),
    };
  }
  const scored = (confidence) => ({ provenance: { confidence } });
  const candidatesOf = ({ meanings }) => meanings.map(({ id }) => id);

  it("stand beside the linker's own, and name their source", () => {
    const { mentions, shown } = joined([['Gout or [podagra].', 'D1']]);
    assert.deepEqual(shown, ['Gout D1 SELECTED', 'podagra D1 SELECTED']);
    assert.equal(mentions[1].provenance.reason, 'Found by model1.');
  });

  it("get the linker's candidates if they have no link", () => {
    const [mention] = joined([['It is [toe pains] again.']]).mentions;
    assert.equal(candidatesOf(mention)[0], 'D2');
  });

  it('rank first the concept on which most sources agree', () => {
    for (const [few, many] of [
      ['BIRD', 'HOIST'],
      ['HOIST', 'BIRD'],
    ]) {
      const text = 'A [crane].';
      const { mentions } = joined([
        [text, few, scored(1)],
        [text, many, scored(0.1)],
        [text, many, scored(0.1)],
      ]);
      assert.deepEqual(
        [mentions.length, mentions[0].link, candidatesOf(mentions[0])],
        [1, linkTo(many), [many, few]],
      );
    }
  });

  it('are more confident together: 1 - 0.5 × 0.25', () => {
    const [mention] = joined([
      ['A [podagra].', 'D1', scored(0.5)],
      ['A [podagra].', 'D1', scored(0.75)],
    ]).mentions;
    assert.deepEqual(
      [mention.provenance.confidence, mention.provenance.reason],
      [0.875, 'Found by model1 and model2.'],
    );
  });

  it('leave a term open if the votes are tied, and say who wants what', () => {
    const { mentions, shown } = joined([['A [gout].', 'D2']]);
    assert.deepEqual(shown, ['gout TO_DISAMBIGUATE']);
    assert.match(
      mentions[0].provenance.reason,
      /Referent: gout \(D1\); model1: big toe pain \(D2\)/,
    );
  });

  it('never outvote a known id with one that the knowledge base lacks', () => {
    const { mentions, shown } = joined([
      ['A [gout].', 'D99'],
      ['A [gout].', 'D99'],
    ]);
    assert.deepEqual(shown, ['gout D1 SELECTED']);
    assert.match(mentions[0].provenance.reason, /lacks D99, which model1 names/);
  });

  it('may name a concept in place of its id', () => {
    assert.deepEqual(joined([['A [heron].', 'Wading bird']]).shown, ['heron BIRD SELECTED']);
  });

  it('cannot pass for the decisions of a person', () => {
    const decided = { status: 'REVIEWED', provenance: { author: 'ann' } };
    assert.deepEqual(joined([['A [podagra].', 'D1', decided]]).shown, ['podagra D1 SELECTED']);
  });

  it('compete where they overlap: most sources, then the longest', async () => {
    const long: [string, string] = ['An [acute gout].', 'D1'];
    assert.deepEqual(joined([long]).shown, ['acute gout D1 SELECTED']);
    assert.deepEqual(joined([long, ['An acute [gout].', 'D1']]).shown, ['gout D1 SELECTED']);
    const { linker: using } = await vocabularyOf(ANIMALS, { matching: { nested: true } });
    assert.equal(joined([long], { using }).shown.length, 2);
  });

  it('are left out below the minimum confidence, unless they have none', () => {
    const { shown } = joined(
      [
        ['A [podagra], a heron.', 'D1', scored(0.4)],
        ['A podagra, a [heron].', 'BIRD'],
      ],
      { minConfidence: 0.5 },
    );
    assert.deepEqual(shown, ['heron BIRD SELECTED']);
  });

  it('add no span to those that a person has given', () => {
    assert.deepEqual(joined([['Gout or [podagra].', 'D1']], { hasGivenSpans: true }).shown, [
      'Gout D1 SELECTED',
    ]);
  });

  describe('from chat models', () => {
    const text = 'Gout, and a crane.';
    function afterChoosing(...ids) {
      const own = linker.suggest({ text, sections: [] });
      const [question, ...others] = questionsAbout(own, linker.resources.knowledgeBase);
      assert.deepEqual(others, []);
      const choices = ids.map((id, index) => ({
        source: `chat${index}`,
        mentions: [choiceOf(question, id)],
      }));
      return withChoices(own, choices)[1];
    }

    it('link an open term to the chosen candidate', () => {
      const mention = afterChoosing('HOIST');
      assert.deepEqual(
        [mention.status, mention.link, candidatesOf(mention)],
        ['SELECTED', linkTo('HOIST'), ['HOIST', 'BIRD']],
      );
    });

    it('leave it open after "none", a disagreement, or an id that is no candidate', () => {
      for (const ids of [[undefined], ['HOIST', 'BIRD'], ['D1']]) {
        assert.equal(afterChoosing(...ids).link, undefined);
      }
    });
  });
});
