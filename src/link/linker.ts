import type { LabelScope } from '../kb/concept';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Sense } from '../kb/labelIndex';
import type { Match, Matcher } from '../match/matcher';
import type { Document } from '../model/document';
import { autoSelect, rankMeanings } from '../model/meanings';
import { linkTo, type Mention } from '../model/mention';
import { compareText } from '../text/strings';

/** A name outweighs one synonym by enough to be chosen; two names or two synonyms are left open. */
const SCOPE_WEIGHTS: Record<LabelScope, number> = {
  name: 8,
  exact: 2,
  narrow: 1,
  broad: 1,
  related: 1,
};
/** For a label with the text's very case and accents: enough to rank first, not to be chosen. */
const SAME_SPELLING_WEIGHT = 1.25;

/** Suggests mentions and their meanings. */
export class Linker {
  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly matcher: Matcher,
  ) {}

  /** The machine's mentions, in text order. Those that the document already has play no part. */
  suggest({ text = '', sections }: Pick<Document, 'text' | 'sections'>): Mention[] {
    const regions = sections.length > 0 ? sections : [{ start: 0, end: text.length }];
    return regions
      .flatMap((region) => this.matcher.match(text, region))
      .map((match) => this.toMention(match, text.slice(match.start, match.end)));
  }

  private toMention({ start, end, senses }: Match, written: string): Mention {
    const candidates = senses
      .map((sense) => {
        const { id, className } = this.knowledgeBase.conceptAt(sense.concept);
        return { id, className, probability: weigh(sense, written) };
      })
      .sort((a, b) => b.probability - a.probability || compareText(a.id, b.id));
    const meanings = rankMeanings(candidates);
    const selected = autoSelect(meanings);
    const { className } = meanings[0];
    const isClassClear = selected || meanings.every((meaning) => meaning.className === className);
    return {
      spans: [{ start, end }],
      className: isClassClear ? className : undefined,
      status: selected ? 'SELECTED' : 'TO_DISAMBIGUATE',
      link: selected && linkTo(selected.id),
      meanings,
      provenance: { matcher: 'exact', confidence: selected?.probability },
    };
  }
}

function weigh({ scope, text }: Sense, written: string): number {
  return SCOPE_WEIGHTS[scope] * (text === written ? SAME_SPELLING_WEIGHT : 1);
}
