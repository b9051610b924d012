import { memoize } from '../../text/collections';
import { keyOf } from '../../text/words';
import { allowsCase } from '../sense';
import type { SourceSettings } from '../settings';
import { autoCurate } from './autoCuration';
import type { Entry, Lexicon } from './lexicon';
import { variantMaker } from './variants';

/** Adds variants to a lexicon, and knows which came from which label. */
export class VariantEntries {
  private readonly byLabel = new Map<Entry, Entry[]>();
  private readonly makerFor = memoize(
    ({ variants = {} }: SourceSettings) => variants && variantMaker(variants),
  );

  constructor(private readonly lexicon: Lexicon) {}

  of(label: Entry): readonly Entry[] {
    return this.byLabel.get(label) ?? [];
  }

  makeFor(label: Entry): void {
    const settings = this.lexicon.settings[label.concept];
    const make = this.makerFor(settings);
    if (!make || label.isFinal || label.linkOnly) {
      return;
    }
    const made: Entry[] = [];
    for (const text of make(label.text, {
      isSymbol: label.caseSensitive,
      mayBeEnglish: label.mayBeEnglish,
    })) {
      const variant: Entry = { ...label, text, key: keyOf(text), origin: 'generated' };
      if (settings.autoCuration !== false) {
        autoCurate(variant);
      }
      if (!variant.linkOnly && this.isNew(variant)) {
        this.lexicon.add(variant);
        made.push(variant);
      }
    }
    if (made.length > 0) {
      this.byLabel.set(label, made);
    }
  }

  /** A spelling that someone has written as a label belongs to that label's concept. */
  private isNew({ key, text, concept }: Entry): boolean {
    const claims = (other: Entry) =>
      (other.origin !== 'generated' || other.concept === concept) && allowsCase(other, text);
    return !this.lexicon.withKey(key).some(claims);
  }
}
