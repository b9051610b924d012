import { seededRandom } from '../../../src/util/random';
import { documentOf } from './causesSupport';

const CONCEPTS = 240;
const letters = (number) =>
  [number % 20, Math.floor(number / 20)].map((digit) => 'bcdfghjklmnpqrstvwxz'[digit]);
const nameOf = (number) => {
  const word = `${letters(number).join('a')}osis`;
  return number % 3 === 2 ? `${letters(number).join('e')}ic ${word}` : word;
};

/** Forty families of six concepts. */
export const OBO = [
  'format-version: 1.2',
  ...Array.from({ length: 40 }, (_, family) => `[Term]\nid: T:F${family}\nname: family ${family}`),
  ...Array.from(
    { length: CONCEPTS },
    (_, number) => `[Term]\nid: T:${number}\nname: ${nameOf(number)}\nis_a: T:F${number % 40}`,
  ),
].join('\n\n');

/** Abstracts whose concepts follow Zipf's law. Every third defines an abbreviation. */
export function generateGold(documents, seed) {
  const random = seededRandom(seed);
  const filler = () => `${letters(Math.floor(200 ** random())).join('u')}ing`;
  const concept = () => Math.floor((CONCEPTS + 1) ** random()) - 1;
  const mention = (number, words = nameOf(number)) => `[${words}|T:${number}|Disease]`;
  return Array.from({ length: documents }, (_, index) => {
    const mentions = Array.from({ length: 10 }, () => mention(concept()));
    if (index % 3 === 0) {
      const number = Math.floor(random() * CONCEPTS);
      const short = mention(number, `${letters(number).join('').toUpperCase()}O`);
      mentions.splice(3, 0, `${mention(number)} (${short})`, short);
    }
    const text = mentions
      .map((one) => `${filler()} ${filler()} the ${one}, ${filler()}.`)
      .join(' ');
    return documentOf(text, `d${index}`);
  });
}

/** `change` gets a mention, its words and its document, and returns the mentions in its place. */
export function changed(documents, change) {
  return documents.map((document) => ({
    ...document,
    mentions: document.mentions.flatMap((mention, index) => {
      const { start, end } = mention.spans[0];
      return (
        change(mention, { words: document.text.slice(start, end), document, index }) ?? mention
      );
    }),
  }));
}

/** As neleval's TSV has them. */
export function withoutTexts(documents) {
  return documents.map((document) => ({ ...document, text: undefined }));
}
