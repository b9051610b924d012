import { sentencesOf } from '../../../text/sentences';
import { countLeading, type Span } from '../../../text/span';
import type { Draft, Work } from '../../work';
import type { Scope } from '../settings';

const BLANK_LINE = /\n[^\S\n]*\n|[\f\u2029]/g;
const LINE_AFTER_SENTENCE = /\p{Sentence_Terminal}[^\S\n]*\n/gu;

/**
 * Finds the sentence, paragraph or document around a draft. A passage's span object is reused as a
 * key.
 */
export class Passages {
  private readonly document: Span;
  private paragraphs?: Span[];
  private readonly sentences = new Map<Span, Span[]>();

  constructor(private readonly work: Work) {
    this.document = { start: 0, end: work.text.length };
  }

  private around(draft: Draft, scope: Scope): Span {
    if (scope === 'document') {
      return this.document;
    }
    this.paragraphs ??= paragraphsOf(this.work.text);
    const paragraph = passageOf(draft, this.paragraphs) ?? this.document;
    if (scope === 'paragraph') {
      return paragraph;
    }
    const sentences = this.sentences.get(paragraph) ?? sentencesOf(this.work.text, paragraph);
    this.sentences.set(paragraph, sentences);
    return passageOf(draft, sentences) ?? paragraph;
  }

  /**
   * Returns a function that gives the summary of a draft's passage. Each passage is summarised
   * once.
   */
  summaries<Summary>(
    scope: Scope,
    summarize: (drafts: Draft[], passage: Span) => Summary,
  ): (draft: Draft) => Summary {
    const known = new Map<Span, Summary>();
    return (draft) => {
      const passage = this.around(draft, scope);
      const summary = known.get(passage) ?? summarize(this.draftsIn(passage), passage);
      known.set(passage, summary);
      return summary;
    };
  }

  private draftsIn({ start, end }: Span): Draft[] {
    const { drafts } = this.work;
    const before = (offset: number) =>
      countLeading(drafts.length, (index) => drafts[index].spans[0].start < offset);
    return drafts.slice(before(start), before(end));
  }
}

function passageOf({ spans }: Draft, passages: Span[]): Span | undefined {
  const before = countLeading(passages.length, (index) => passages[index].start <= spans[0].start);
  return passages.at(Math.max(before - 1, 0));
}

/** Splits at blank lines or, if there are none, at line breaks that follow a sentence. */
function paragraphsOf(text: string): Span[] {
  const separator = text.trim().search(BLANK_LINE) < 0 ? LINE_AFTER_SENTENCE : BLANK_LINE;
  const starts = [0, ...Array.from(text.matchAll(separator), (gap) => gap.index + gap[0].length)];
  return starts.map((start, index) => ({ start, end: starts.at(index + 1) ?? text.length }));
}
