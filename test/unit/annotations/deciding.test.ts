import assert from 'node:assert/strict';
import { AnnotatedFile } from '../../../src/annotations/annotatedFile';
import { acceptingAll, changeFor, restOfSentence } from '../../../src/annotations/deciding';
import {
  changesFor,
  differsFrom,
  standsIn,
  stillOpen,
  typicalPlace,
  withOwnPlace,
} from '../../../src/annotations/likeMentions';
import { nextUnmarked } from '../../../src/annotations/nextMention';
import { offersFor } from '../../../src/annotations/offers';
import { choicesFor } from '../../../src/link/choices';
import { Memory } from '../../../src/link/learning/memory';
import { likelyMentions } from '../../../src/link/likelyMentions';
import { linkedIds, linkTo } from '../../../src/model/mention';
import { plainWords } from '../../../src/text/runningText';
import { atOnce } from '../../../src/util/slices';
import { marked, vocabularyOf } from '../../support/core';

const REJECTED = { status: 'REJECTED' };
const reviewed = (id) => ({ status: 'REVIEWED', link: linkTo(id) });
const suggestion = (span, id) => ({
  spans: [span],
  status: 'SELECTED',
  link: linkTo(id),
  meanings: [],
});
const ambiguous = (span, ...ids) => ({
  spans: [span],
  status: 'TO_DISAMBIGUATE',
  meanings: ids.map((id) => ({ id, probability: 1 / ids.length })),
});

/** A text whose bracketed words are suggested, with these ids in turn. "?" is ambiguous. */
function fileOf(source, ...ids) {
  const { text, spans } = marked(source);
  const file = new AnnotatedFile('a.txt', text);
  const mentions = spans.map((span, index) =>
    ids[index] === '?' ? ambiguous(span, 'A', 'B') : suggestion(span, ids[index] ?? 'A'),
  );
  file.suggest({ version: file.version, mentions });
  return file;
}

const wordsOf = (file, mentions) =>
  mentions.map(({ spans }) => plainWords(file.currentText, spans));
const stored = (file) =>
  file.mentions().map((one) => `${wordsOf(file, [one])}=${linkedIds(one).join('+') || one.status}`);
const placesIn = (file) => file.shown.map((mention) => ({ file, mention }));

describe('accepting the rest of a sentence', () => {
  it('takes the suggestions from the term in focus on, and leaves the ambiguous and the decided', () => {
    const file = fileOf(
      '[Gout], [flu] of E. [coli], [cold], [pox] and [mumps]. Then [gout].',
      'G',
      'F',
      'C',
      '?',
      'P',
      'M',
    );
    file.apply(changeFor(file, file.shown[4], REJECTED, 'me'));
    const rest = restOfSentence(file, file.shown[1].spans);
    assert.deepEqual(wordsOf(file, rest), ['flu', 'coli', 'cold', 'mumps']);
    file.apply(acceptingAll(file, rest, 'me'));
    assert.deepEqual(stored(file), ['flu=F', 'coli=C', 'pox=REJECTED', 'mumps=M']);
  });

  it('starts at a cursor, and ends with a paragraph of XML', () => {
    const tei = '<TEI xmlns="http://www.tei-c.org/ns/1.0"><text><body>';
    const file = fileOf(
      `${tei}<p>Some [gout] and <hi>[flu]</hi></p><p>[pox]</p></body></text></TEI>`,
    );
    const start = file.currentText.indexOf('Some');
    assert.deepEqual(wordsOf(file, restOfSentence(file, [{ start, end: start }])), ['gout', 'flu']);
  });

  it('does not take a whole text that has no punctuation', () => {
    const file = fileOf(`[gout] [flu] ${'and '.repeat(300)}[pox]`);
    assert.deepEqual(wordsOf(file, restOfSentence(file, file.shown[0].spans)), ['gout', 'flu']);
  });

  it('accepts a class where a class is the whole decision', () => {
    const file = fileOf('[Paris]', '?');
    const open = [{ ...file.shown[0], meanings: [], className: 'Place' }];
    assert.deepEqual(acceptingAll(file, open, 'me').added, []);
    const [{ data }] = acceptingAll(file, open, 'me', { classesOnly: true }).added;
    assert.deepEqual([data.status, data.className, data.link], ['REVIEWED', 'Place', undefined]);
  });
});

describe('the places of a word', () => {
  it('leave out what was decided, covered or reworded since they were found', () => {
    const file = fileOf('[cell], [cell], stem [cell], [cell], [cell]');
    const found = file.shown;
    file.apply(changeFor(file, found[1], REJECTED, 'me'));
    file.apply(changeFor(file, found[2], reviewed('S'), 'me', [{ start: 12, end: 21 }]));
    file.edit([{ start: 23, end: 24, text: 'b' }]);
    const starts = stillOpen(file, 'cell', found, {}).map(({ mention }) => mention.spans[0].start);
    assert.deepEqual(starts, [0, 29]);
  });

  it('include the selected words once, even where they cut through a suggestion', () => {
    const file = fileOf('[stem cell] [cell]');
    const [, listed] = placesIn(file);
    const cutting = { file, mention: ambiguous({ start: 5, end: 9 }) };
    assert.deepEqual(withOwnPlace([listed], cutting), [cutting, listed]);
    assert.deepEqual(withOwnPlace([listed], { ...listed }), [listed]);
  });

  it('are represented by the commonest suggestion, from which only another suggestion differs', () => {
    const places = placesIn(fileOf('[a] [a] [a] [a]', 'B', '?', 'A', 'A'));
    const typical = typicalPlace(places);
    assert.equal(typical, places[2]);
    assert.deepEqual(
      places.map((place) => differsFrom(typical, place)),
      [true, false, false, false],
    );
  });

  it('are filtered by a phrase that they are part of, or by other words near them', () => {
    const places = placesIn(fileOf(`A [cell] in a [Cell]\nline. ${'x '.repeat(30)} Stem [cell].`));
    const matches = (phrase) => places.map((place) => Number(standsIn(place, phrase))).join('');
    assert.deepEqual(['cell line', 'a cell', 'stem', 'line', ''].map(matches), [
      '010',
      '110',
      '001',
      '110',
      '111',
    ]);
  });

  it('get a link also where nothing is suggested, but no rejection', () => {
    const file = fileOf('[flu] flu');
    const places = [...placesIn(file), { file, mention: ambiguous({ start: 4, end: 7 }) }];
    const count = (verdict) => atOnce(changesFor(places, () => verdict, 'me'))[0].added.length;
    assert.deepEqual([count(reviewed('F')), count(REJECTED)], [2, 1]);
  });
});

const KB = `id\tname
T\ttumour
S\tskin tumour
L\tlung cancer
V\tliver cancer
P\tpneumonia
M1\tMercury
M2\tMercury
`;

/** The linker of `KB`, which remembers these pairs of words and id. Without an id they were rejected. */
async function linkerAfter(...decisions) {
  const { linker } = await vocabularyOf(KB);
  const examples = decisions.map(([words, id]) => ({ words, link: id && linkTo(id) }));
  return linker.with({ memory: new Memory([['a', examples]]) });
}

describe('the numbered choices', () => {
  async function offers(linker, file, mention, withSpans = true) {
    const read = ({ passage: text, spans }) => ({
      mention: linker.suggest({ text, sections: [] }, { given: [{ spans }] })[0],
      areKnown: true,
    });
    const ask = (request, longer) => ({
      choices: choicesFor(linker, request),
      readings: longer.map(read),
    });
    return offersFor(file, mention, ask, { withSpans });
  }

  it("keep the numbers of the mention's candidates, and count what people chose", async () => {
    const linker = await linkerAfter(
      ['Mercury', 'M1'],
      ['Mercury', 'M1'],
      ['Hg', 'M1'],
      ['Mercury', 'P'],
    );
    const file = fileOf('[Mercury]');
    const found = await offers(linker, file, ambiguous(file.shown[0].spans[0], 'M2', 'M1'));
    assert.deepEqual(
      found.map((one) => [
        ...linkedIds(one),
        one.basis,
        one.timesChosen.forWords,
        one.timesChosen.inAll,
      ]),
      [
        ['M2', 'candidate', 0, 0],
        ['M1', 'candidate', 2, 3],
        ['P', 'chosen', 1, 1],
      ],
    );
  });

  it("list all of another system's candidates, the first five under their numbers", async () => {
    const file = fileOf('[xyz] [pneumonia]', 'A', 'P');
    const mention = ambiguous(file.shown[0].spans[0], ...'ABCDEFGHIJ');
    const found = await offers(await linkerAfter(), file, mention, false);
    assert.equal(found.flatMap(linkedIds).join(''), 'ABCDEPFGHIJ');
  });

  it("offer the members of a list, and the text's other concepts, for unknown words", async () => {
    const file = fileOf('lung and liver cancer after [pneumonia]', 'P');
    const found = await offers(await linkerAfter(), file, ambiguous({ start: 0, end: 21 }));
    const basisOf = (ids) => found.find((one) => linkedIds(one).join('+') === ids)?.basis;
    assert.deepEqual([basisOf('L+V'), basisOf('P')], ['list', 'text']);
  });

  it('offer longer spans, but none across punctuation, from a function word or into a decision', async () => {
    const linker = await linkerAfter();
    const longer = async (file, withSpans) =>
      (await offers(linker, file, file.shown.at(-1), withSpans))
        .filter(({ spans }) => spans)
        .map((one) => `${wordsOf(file, [one])}=${linkedIds(one)}`);
    assert.deepEqual(await longer(fileOf('The skin [tumour], rare', 'T')), ['skin tumour=S']);
    assert.deepEqual(await longer(fileOf('The skin [tumour]', 'T'), false), []);
    const file = fileOf('[skin] [tumour]', 'S', 'T');
    file.apply(changeFor(file, file.shown[0], reviewed('S'), 'me'));
    assert.deepEqual(await longer(file), []);
  });
});

describe('likely unmarked mentions', () => {
  async function jumps(linker, file, offset = 0) {
    const likely = likelyMentions(linker, { text: file.currentText, sections: [] });
    const inRange = ({ start, end }) =>
      likely.filter((span) => span.start >= start && span.start < end);
    const span = await nextUnmarked(file, offset, inRange);
    return span && file.currentText.slice(span.start, span.end);
  }

  it('are found far ahead and behind, but not on marked or rejected words', async () => {
    const file = fileOf(`A [tumour]. ${'So on. '.repeat(1000)}Some pnemonia here.`);
    assert.equal(await jumps(await linkerAfter(), file), 'pnemonia');
    assert.equal(await jumps(await linkerAfter(), file, file.currentText.length), 'pnemonia');
    assert.equal(await jumps(await linkerAfter(['pnemonia']), file), undefined);
  });

  it('include a phrase that ends as several accepted terms do', async () => {
    const file = fileOf('There is a zinc deficit.');
    assert.equal(await jumps(await linkerAfter(['iron deficit', 'P']), file), undefined);
    const linker = await linkerAfter(['iron deficit', 'P'], ['salt deficit', 'T']);
    assert.equal(await jumps(linker, file), 'zinc deficit');
  });
});
