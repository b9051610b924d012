import type { KnowledgeBase } from '../kb/knowledgeBase';
import type { Match, Matcher } from '../match/matcher';
import type { Document } from '../model/document';
import type { Mention } from '../model/mention';
import { interpret } from './interpret';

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
    const { provenance, ...reading } = interpret(this.knowledgeBase, senses, written);
    return { spans: [{ start, end }], ...reading, provenance: { matcher: 'exact', ...provenance } };
  }
}
