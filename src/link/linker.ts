import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Match, TermMatch } from '../match/match';
import type { Matcher } from '../match/matcher';
import type { PatternSettings } from '../match/patterns';
import type { Document } from '../model/document';
import { linkTo, type Mention } from '../model/mention';
import { markdownMarkup } from '../text/markdown';
import { subtract } from '../text/regions';
import { counted } from '../text/strings';
import { interpret } from './interpret';

type Reading = Omit<Mention, 'spans'>;

/** Suggests mentions and their meanings. */
export class Linker {
  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly matcher: Matcher,
  ) {}

  /** The machine's mentions, in text order. Those that the document already has play no part. */
  suggest({
    text = '',
    sections,
    markup,
  }: Pick<Document, 'text' | 'sections' | 'markup'>): Mention[] {
    const regions = sections.length > 0 ? sections : [{ start: 0, end: text.length }];
    return subtract(regions, markup === 'markdown' ? markdownMarkup(text) : [])
      .flatMap((region) => this.matcher.match(text, region))
      .map((match) => this.toMention(match, text.slice(match.start, match.end)));
  }

  private toMention(match: Match, written: string): Mention {
    const reading =
      'pattern' in match ? this.readPattern(match.pattern) : this.readTerm(match, written);
    return { spans: [{ start: match.start, end: match.end }], ...reading };
  }

  private readTerm({ senses, distance }: TermMatch, written: string): Reading {
    const { provenance, ...reading } = interpret(this.knowledgeBase, senses, written);
    if (distance === 0) {
      return { ...reading, provenance: { matcher: 'exact', ...provenance } };
    }
    const difference = `The words are ${counted(distance, 'edit')} away from a label.`;
    const reason = `${difference} ${provenance?.reason ?? ''}`.trim();
    return {
      ...reading,
      provenance: { matcher: 'fuzzy', ...provenance, reason },
      metadata: { referent: { distance } },
    };
  }

  private readPattern(pattern: PatternSettings): Reading {
    const provenance = { matcher: 'pattern', reason: `The words match /${pattern.regex}/.` };
    if (pattern.id === undefined) {
      return { className: pattern.class, status: 'TO_DISAMBIGUATE', meanings: [], provenance };
    }
    const concept = this.knowledgeBase.find(pattern.id);
    const id = concept?.id ?? pattern.id;
    const className = pattern.class ?? concept?.className;
    return {
      className,
      status: 'SELECTED',
      link: linkTo(id),
      meanings: [{ id, className, probability: 1 }],
      provenance: { ...provenance, strategy: 'pattern', confidence: 1 },
    };
  }
}
