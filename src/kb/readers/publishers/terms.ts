import { detached, memoize } from '../../../util/collections';
import type { Label, LabelScope } from '../../concept';
import { isCommonWord, isFunctionWord, mayBeEnglish } from '../../curation/english';
import { preferredLanguages, type SourceSettings } from '../../settings';

/** No everyday word is longer, which spares most labels the look-up. */
const LONGEST_COMMON_WORD = 16;

/** Applies the `languages` setting to the labels of a vocabulary. */
export class Languages {
  readonly areChosen: boolean;
  private readonly tags: string[];

  constructor(settings: SourceSettings) {
    this.areChosen = Boolean(settings.languages?.length);
    this.tags = preferredLanguages(settings).map((tag) => tag.toLowerCase());
  }

  /**
   * Ranks the chosen languages in order, then no language, then the rest. "en" and "en-GB" stand
   * for each other, and the closer one comes first.
   */
  readonly rankOf = memoize((language: string | undefined): number => {
    const { tags } = this;
    if (language === undefined) {
      return 2 * tags.length;
    }
    const covers = (wide: string, narrow: string) => `${narrow}-`.startsWith(`${wide}-`);
    const index = tags.findIndex((tag) => covers(tag, language) || covers(language, tag));
    return index < 0 ? 2 * tags.length + 1 : 2 * index + Number(tags[index] !== language);
  });

  wants(language: string | undefined): boolean {
    return !this.areChosen || this.isChosen(language);
  }

  /** English counts as chosen if no language is, and a label without a language always does. */
  isChosen(language: string | undefined): boolean {
    return this.rankOf(language) <= 2 * this.tags.length;
  }

  /** Unless French was asked for, "pain" in a text is hardly ever bread. */
  label(text: string, scope: LabelScope, language?: string): Label {
    const label: Label = { text: detached(text.trim()), scope };
    if (language !== undefined) {
      label.language = language;
      if (
        !this.areChosen &&
        isEnglish(this.tags[0]) &&
        !isEnglish(language) &&
        isEverydayWord(label.text)
      ) {
        label[isFunctionWord(label.text.toLowerCase()) ? 'withheld' : 'ambiguous'] = true;
      }
    }
    return label;
  }
}

const isEnglish = memoize(mayBeEnglish);

function isEverydayWord(text: string): boolean {
  const word = text.length <= LONGEST_COMMON_WORD ? text.toLowerCase() : '';
  return isCommonWord(word) || isFunctionWord(word);
}

/** Makes a label such as the town of Best match only with its capital, which tells it from the word. */
export function asProperName(label: Label): Label {
  if (isEverydayWord(label.text) && /^\p{Lu}/u.test(label.text)) {
    label.caseSensitive = true;
  }
  return label;
}

/** Collects the labels of one concept. The one with the lowest rank becomes its name. */
export class Terms {
  private readonly labels: Label[] = [];
  private best = 0;
  private bestRank = Infinity;

  get isEmpty(): boolean {
    return this.labels.length === 0;
  }

  add(label: Label, rank: number): void {
    if (label.text === '') {
      return;
    }
    if (rank < this.bestRank) {
      this.best = this.labels.length;
      this.bestRank = rank;
    }
    this.labels.push(label);
  }

  /** The labels, with the name first. */
  finish(): { name: string; labels: Label[] } {
    const { labels, best } = this;
    if (best > 0) {
      labels.unshift(...labels.splice(best, 1));
    }
    if (labels.length > 0) {
      labels[0].scope = 'name';
    }
    return { name: labels.at(0)?.text ?? '', labels };
  }
}
