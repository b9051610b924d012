import { setImmediate } from 'node:timers/promises';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Match, TermMatch } from '../match/match';
import type { Matcher } from '../match/matcher';
import type { PatternSettings } from '../match/patterns';
import type { Document } from '../model/document';
import { linkTo, type Mention } from '../model/mention';
import { markdownMarkup } from '../text/markdown';
import { subtract } from '../text/regions';
import { sentencesOf } from '../text/sentences';
import type { Span } from '../text/span';
import { counted } from '../text/strings';
import { interpret } from './interpret';

const SLICE_MS = 10;

type Text = Pick<Document, 'text' | 'sections' | 'markup'>;
type Reading = Omit<Mention, 'spans'>;

/** Suggests mentions and their meanings. */
export class Linker {
  constructor(
    private readonly knowledgeBase: KnowledgeBase,
    private readonly matcher: Matcher,
  ) {}

  /**
   * The machine's mentions, in text order. Those that the document already has play no part.
   * `quick` leaves out the fuzzy ones, which take seconds on a text that has not been `prepare`d.
   */
  suggest(document: Text, { quick = false } = {}): Mention[] {
    const { text = '' } = document;
    return regionsOf(document)
      .flatMap((region) => this.matcher.match(text, region, { quick }))
      .map((match) => this.toMention(match, text.slice(match.start, match.end)));
  }

  /** Does the slow part of `suggest` ahead of it, in slices that leave the thread free for others. */
  async prepare(document: Text, signal: AbortSignal): Promise<void> {
    const { text = '' } = document;
    let sliceStart = performance.now();
    for (const sentence of regionsOf(document).flatMap((region) => sentencesOf(text, region))) {
      if (signal.aborted) {
        return;
      }
      this.matcher.match(text, sentence);
      if (performance.now() - sliceStart > SLICE_MS) {
        await setImmediate();
        sliceStart = performance.now();
      }
    }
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

function regionsOf({ text = '', sections, markup }: Text): Span[] {
  const regions = sections.length > 0 ? sections : [{ start: 0, end: text.length }];
  return subtract(regions, markup === 'markdown' ? markdownMarkup(text) : []);
}
