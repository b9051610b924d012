import { TextSet, type TextList } from '../../kb/textList';
import type { Column } from '../../util/column';
import { hashText } from '../../util/hash';
import { stemmerOf } from './stems';

const STOP_WORD = -1;
/** An article, or the "A" of "hepatitis A". */
const LETTER_A = -2;

/** Does what `stemsOf` does, for texts whose words are numbered. */
export class StemNumbering {
  readonly stems: TextList;
  /** Each stem's hash. */
  readonly hashes: Int32Array;
  private readonly stemOfWord: Int32Array;
  private readonly stemOfA: number;
  /** For each stem, the last bag that had it. Bags count from 1. */
  private readonly lastBags: Uint32Array;
  private bag = 0;

  constructor(words: TextList, language: string) {
    const { stemOf } = stemmerOf(language);
    const stems = new TextSet();
    let stemOfA = STOP_WORD;
    this.stemOfWord = new Int32Array(words.count).map((_, number) => {
      const word = words.textAt(number);
      if (word === 'a') {
        stemOfA = stems.add(word);
        return LETTER_A;
      }
      const stem = stemOf(word);
      return stem === '' ? STOP_WORD : stems.add(stem);
    });
    this.stemOfA = stemOfA;
    this.stems = stems.intoList();
    this.hashes = new Int32Array(this.stems.count).map((_, stem) =>
      hashText(this.stems.textAt(stem)),
    );
    this.lastBags = new Uint32Array(this.stems.count);
  }

  /** Appends the distinct stems of some words to `target`, and returns the sum of their hashes. */
  appendBag(words: Uint32Array, from: number, to: number, target: Column): number {
    const bag = ++this.bag;
    let sum = 0;
    let followsStem = false;
    for (let place = from; place < to; place++) {
      const own = this.stemOfWord[words[place]];
      const stem = own === LETTER_A && followsStem ? this.stemOfA : own;
      if (stem >= 0 && this.lastBags[stem] !== bag) {
        this.lastBags[stem] = bag;
        target.push(stem);
        sum = (sum + this.hashes[stem]) | 0;
      }
      followsStem = own >= 0;
    }
    return sum;
  }
}
