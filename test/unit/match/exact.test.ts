import assert from 'node:assert/strict';
import { keyAt } from '../../../src/kb/packed';
import { packKeys } from '../../../src/kb/sortKeys';
import { TextReader } from '../../../src/kb/stored';
import { WordLists } from '../../../src/kb/wordLists';
import { buildAutomaton, Scanner } from '../../../src/match/automaton';
import { WordBatch } from '../../../src/match/wordBatch';
import { keyOf } from '../../../src/text/words';
import { mark, marked, vocabularyOf, vocabularyOfLabels } from '../../support/core';

/** Labels, and a text with the expected mentions in brackets. */
const LONGEST = {
  'the leftmost of the longest': [['new', 'new york', 'york city'], 'in [new york] city'],
  'a shorter term when the longer breaks off': [['lung', 'lung cancer stage'], '[lung] cancer'],
  'whole words only': [['cancer'], 'precancer cancerhead, [cancer]'],
  'any case of a phrase': [['Breast Cancer'], '[BREAST CANCER] and [breast cancer]'],
  'a symbol only in its own case': [['ALL'], 'all have [ALL]'],
  'a shorter term under a symbol in the wrong case': [['IL-2', 'il'], '[il]-2'],
  'any punctuation between words': [['ataxia telangiectasia'], '[ataxia–telangiectasia]'],
  'curly quotes': [["Crohn's disease"], '[Crohn’s disease]'],
  'a no-break space': [['lung cancer'], '[lung\u00a0cancer]'],
  'a closing bracket that belongs to the term': [['anemia (mild)'], '[anemia (mild)] and'],
  'plus signs as part of a name': [['C++', 'C'], '[C++] and [C]'],
  'a footnote number after a word': [['cancer'], '[cancer]²'],
  'a soft hyphen': [['melanoma'], '[mela\u00adnoma]'],
  'offsets after a dotted capital I': [['istanbul', 'big apple'], '[İstanbul] İİİ [Big Apple]'],
  'offsets after a sharp s': [['strasse', 'ende'], '[Straße] ßß [Ende]'],
  'offsets after a ligature': [['fibrosis', 'cyst'], '[ﬁbrosis] ﬃ [cyst]'],
  'composed and combining accents': [['Sjögren'], '[Sjo\u0308gren], [Sjögren], [Sjogren]'],
  'a combining accent at the end': [['café'], '[cafe\u0301] au lait'],
  'offsets after an emoji': [['cancer'], '😀😀[cancer]😀'],
  'no word ending at a non-ASCII letter': [['lt.'], 'er erhält. [lt]. Gesetz'],
  'no word ending at a vowel sign': [['कम'], 'कमी [कम]'],
  'Greek in any case': [['οδός'], '[ΟΔΟΣ]'],
  'scripts without spaces': [['肺癌', '東京'], '在[東京]治疗[肺癌]的'],
  'whole runs of katakana': [['パリ'], '[パリ]のパリティ'],
  'one line break': [['lung cancer'], '[lung\ncancer], [lung \r\n\tcancer]'],
  'no blank line': [['lung cancer'], 'lung\n\ncancer, lung\r\n \r\ncancer'],
  'no sentence end': [['lung cancer'], 'the lung. Cancer is; a lung? cancer; lung.” Cancer'],
  'no full-width sentence end': [['肺癌'], '肺。癌'],
  'no new list item or cell': [
    ['lung cancer'],
    '- lung\n- cancer\n| lung | cancer |\nlung\tcancer',
  ],
  'a full stop after a letter only if the label has it': [
    ['vitamin A deficiency', 'John F. Kennedy'],
    'vitamin A. Deficiency is; vitamin a. deficiency; [John F. Kennedy], [John F Kennedy]',
  ],
  'a sure abbreviation that the label leaves bare': [
    ['E coli', 'St Louis'],
    '[E. coli] in [St. Louis]',
  ],
  'no sentence end after a capital symbol': [['MS patients'], 'in MS. Patients were'],
  'no sentence end after a bracket or a digit': [
    ['lung cancer', 'type 1 diabetes'],
    '(the lung). Cancer; (the lung.) Cancer; type 1. Diabetes',
  ],
  'no sentence end that lost its space': [['lung cancer'], 'the lung.Cancer is'],
  'no comma in a script without spaces': [['東京'], '東、京と東．京と[東\n京]'],
  'a comma that the label has too': [['東、京'], '[東、京]'],
  'no half of a bracket': [['breast cancer'], 'breast (cancer risk), (in breast) cancer'],
  'labels that start with a bracket': [['(R)-warfarin'], 'took [(R)-warfarin] ([(R)-warfarin])'],
  'brackets within brackets': [['anemia (type (mild))'], '[anemia (type (mild))]'],
  'no heading mark as a part of a name': [['C#'], 'C\n# Next, [C#]'],
  'Thai vowels': [['น้ำ', 'มา', 'มะเร็ง'], 'ดื่ม[น้ำ]เมา[มา]โรค[มะเร็ง]'],
  'composed and decomposed Hangul': [['폐암'], `[${'폐암'.normalize('NFD')}] [폐암] 폐아`],
  'full-width and half-width forms': [['C++', 'IL-6', 'パリ'], '[Ｃ＋＋] [ＩＬ－６] [ﾊﾟﾘ]'],
  'a fraction, which is not its digits': [['trisomy 12'], 'trisomy ½'],
  'abbreviations and initials': [['E. coli', 'St. Louis'], '[E. coli] in [St. Louis]'],
};

const NESTED = {
  'inner terms': [['cell', 'basal cell carcinoma', 'carcinoma'], '[basal [cell] [carcinoma]]'],
};

function wordsWithOneHash() {
  const batch = new WordBatch(1);
  const byHash = new Map();
  for (let number = 1; ; number++) {
    const word = `w${(number * 2654435761).toString(36)}`;
    batch.read(word, 0, word.length);
    if (byHash.has(batch.hashOf(0))) {
      return [byHash.get(batch.hashOf(0)), word];
    }
    byHash.set(batch.hashOf(0), word);
  }
}

describe('the exact matcher', () => {
  for (const [cases, nested] of [
    [LONGEST, false],
    [NESTED, true],
  ]) {
    for (const [name, [labels, expected]] of Object.entries(cases)) {
      it(`handles ${name}`, async () => {
        const { linker } = await vocabularyOfLabels(labels, { matching: { nested } });
        const { text } = marked(expected);
        const spans = linker.suggest({ text, sections: [] }).flatMap((mention) => mention.spans);
        assert.equal(mark(text, spans), expected);
      });
    }
  }

  it('finds a label of any letter or digit in its own text', () => {
    const labels = [];
    for (let codePoint = 0; codePoint < 0x20000; codePoint++) {
      const character = String.fromCodePoint(codePoint);
      labels.push(...(/[\p{L}\p{N}]/u.test(character) ? [`x${character}${character}x`] : []));
    }
    const keys = packKeys([...new Set(labels.map(keyOf))]);
    const scanner = new Scanner(buildAutomaton(new WordLists(new TextReader(keys))));
    const isFound = (label) => {
      const hits = scanner.scan(label, { start: 0, end: label.length });
      return Array.from({ length: hits.count }).some(
        (_, hit) =>
          hits.endOf(hit) - hits.startOf(hit) === label.length &&
          keyAt(keys, hits.keyOf(hit)) === keyOf(label),
      );
    };
    assert.deepEqual(
      labels.filter((label) => !isFound(label)),
      [],
    );
  });

  it('finds terms all through a long text, wherever a batch of words ends', async () => {
    const { linker } = await vocabularyOfLabels(['basal cell carcinoma']);
    // Five words a repetition, which puts each of them at the end of some batch.
    const { text, spans } = marked('a [basal cell carcinoma] é '.repeat(3000));
    assert.deepEqual(
      linker.suggest({ text, sections: [] }).flatMap((mention) => mention.spans),
      spans,
    );
  });

  it('tells words apart that have the same hash', async () => {
    const [one, other] = wordsWithOneHash();
    const found = async (labels) => {
      const { linker } = await vocabularyOfLabels(labels);
      const mentions = linker.suggest({ text: `${one} ${other}`, sections: [] });
      return mentions.map(({ spans, link }) => [spans[0].start, ...link.ids]);
    };
    assert.deepEqual(await found([one]), [[0, 'C1']]);
    assert.deepEqual(await found([one, other]), [
      [0, 'C1'],
      [one.length + 1, 'C2'],
    ]);
  });

  it('tells many spellings of one key apart', async () => {
    const { linker } = await vocabularyOfLabels(['BRCA']);
    const expected = 'brca Brca bRca brCa brcA BRca BrCa BrcA bRCa [BRCA] bRcA '.repeat(2);
    const { text } = marked(expected);
    const spans = linker.suggest({ text, sections: [] }).flatMap((mention) => mention.spans);
    assert.equal(mark(text, spans), expected);
  });

  it('does not cross from a title into its abstract', async () => {
    const { linker } = await vocabularyOfLabels(['lung cancer']);
    const { text, spans } = marked('[The lung]\n[cancer is]');
    assert.deepEqual(linker.suggest({ text, sections: spans }), []);
  });
});

describe('suggested candidates', () => {
  const suggest = async (content, text) =>
    (await vocabularyOf(content)).linker.suggest({ text, sections: [] })[0];

  it('leaves two names open, with even odds', async () => {
    const mention = await suggest('P||Mercury\nG||Mercury\n', 'Mercury');
    assert.equal(mention.status, 'TO_DISAMBIGUATE');
    assert.equal(mention.link, undefined);
    assert.deepEqual(
      mention.meanings.map(({ probability }) => probability),
      [0.5, 0.5],
    );
  });

  it("prefers one concept's name to another's synonym", async () => {
    const mention = await suggest('A||Hermes|Mercury\nB||Mercury\n', 'Mercury');
    assert.equal(mention.status, 'SELECTED');
    assert.deepEqual(mention.link.ids, ['B']);
  });

  it('never suggests an obsolete concept', async () => {
    const content = '[Term]\nid: A\nname: gout\nis_obsolete: true\n[Term]\nid: B\nname: flu\n';
    assert.equal(await suggest(content, 'gout'), undefined);
  });
});
