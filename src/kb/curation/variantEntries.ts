import { memoize } from '../../util/collections';
import { keyOf } from '../../text/words';
import type { SourceSettings } from '../settings';
import { autoCurate } from './autoCuration';
import type { Entry, Lexicon } from './lexicon';
import { variantMaker } from './variants';

/** Copies field by field, which is several times faster than a spread. */
function variantOf(label: Entry, text: string): Entry {
  return {
    concept: label.concept,
    text,
    key: keyOf(text),
    scope: label.scope,
    origin: 'generated',
    caseSensitive: label.caseSensitive,
    confidence: label.confidence,
    linkOnly: label.linkOnly,
    idSet: label.idSet,
    aggregation: label.aggregation,
    mayBeEnglish: label.mayBeEnglish,
    place: undefined,
  };
}

/**
 * Adds generated variants to a lexicon. For overridden labels, it remembers which variants they
 * have.
 */
export class VariantEntries {
  private readonly byLabel = new Map<Entry, Entry[]>();
  private readonly makerFor = memoize(
    ({ variants = {} }: SourceSettings) => variants && variantMaker(variants),
  );

  constructor(
    private readonly lexicon: Lexicon,
    private readonly overriddenKeys: ReadonlySet<string>,
  ) {
    // Opens them, so that an override gets the same objects as `makeFor`.
    overriddenKeys.forEach((key) => lexicon.withKey(key));
  }

  of(label: Entry): readonly Entry[] {
    return this.byLabel.get(label) ?? [];
  }

  makeFor(label: Entry): void {
    const settings = this.lexicon.settings[label.concept];
    const make = this.makerFor(settings);
    if (!make || label.isFinal || label.linkOnly) {
      return;
    }
    const isOverridden = label.key !== '' && this.overriddenKeys.has(label.key);
    const made: Entry[] = [];
    const facts = { isSymbol: label.caseSensitive, mayBeEnglish: label.mayBeEnglish };
    for (const text of make(label.text, facts)) {
      const variant = variantOf(label, text);
      if (settings.autoCuration !== false) {
        autoCurate(variant);
      }
      if (variant.linkOnly) {
        continue;
      }
      if (!isOverridden) {
        this.lexicon.pack(variant);
      } else if (this.lexicon.add(variant)) {
        made.push(variant);
      }
    }
    if (isOverridden) {
      this.byLabel.set(label, made);
    }
  }
}
