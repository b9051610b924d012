// Turns the output of the steps before the tagger into features for it.
import { extent, quote, type Span } from '../../text/span';
import type { Definition } from '../definitions';
import { withoutOverlaps } from '../steps/merge';
import { tokensIn, type Token } from '../tokens';
import { definitionsIn, tokensOf, type Draft, type Resources, type Work } from '../work';
import { Tag } from './crf';
import { acceptsOf, type Memory } from './memory';

/** Counts are bucketed by their base-2 logarithm, up to this value. */
const MAX_MAGNITUDE = 3;

/** The BIOES tag of the token `index` in a mention of the tokens `from` up to `to`. */
export function tagAt(index: number, from: number, to: number): number {
  if (to - from === 1) {
    return Tag.single;
  }
  if (index === from) {
    return Tag.begin;
  }
  return index === to - 1 ? Tag.end : Tag.inside;
}

/** The features of each token that derive from the drafts, abbreviations and memory. */
export class DraftMarks {
  /** For each token, features of the drafts and abbreviations that contain it. */
  readonly marks: string[][];
  /**
   * For each token, the tag that it would have if the best non-overlapping drafts were accepted.
   */
  readonly suggested: Uint8Array;
  private readonly tokens: Token[];
  private readonly memory: Memory;

  constructor(work: Work, { memory }: Resources) {
    this.memory = memory;
    this.tokens = tokensOf(work);
    this.marks = this.tokens.map(() => []);
    this.suggested = new Uint8Array(this.tokens.length);
    const best = withoutOverlaps(work.drafts);
    work.drafts.forEach((draft) => this.mark(extent(draft.spans), `any ${this.kindOf(draft)}`));
    best.forEach((draft) => this.markBest(draft, work.text));
    definitionsIn(work).forEach((definition) => this.markDefinition(definition));
  }

  private markBest(draft: Draft, text: string): void {
    const span = extent(draft.spans);
    const record = this.recordOf(quote(text, draft.spans));
    const uses = draft.link ? magnitudeOf(1 + this.memory.usesOf(draft.link)) : 'open';
    this.mark(span, `best ${this.kindOf(draft)}`, `record ${record}`, `uses ${uses}`);
    const [from, to] = tokensIn(this.tokens, span);
    for (let index = from; index < to && !draft.isTentative; index++) {
      this.suggested[index] = tagAt(index, from, to);
    }
  }

  private markDefinition({ short, long, uses }: Definition): void {
    const { tokens, suggested } = this;
    const [from, to] = tokensIn(tokens, long);
    const [useFrom] = uses.length > 0 ? tokensIn(tokens, uses[0]) : [0];
    this.mark(long, 'long form', `long form of ${suggested[useFrom]} ${this.recordOf(short)[0]}`);
    const ofShortForm = [
      `short form ${suggested[from]} ${suggested[to - 1]}`,
      `short, ending in ${tokens[to - 1].stem}`,
      ...tokens.slice(from, to).map(({ stem }) => `short for ${stem}`),
    ];
    uses.forEach((use) => this.mark(use, ...ofShortForm));
  }

  private mark(span: Span, ...names: string[]): void {
    const [from, to] = tokensIn(this.tokens, span);
    for (let index = from; index < to; index++) {
      this.marks[index].push(...names.map((name) => `${name} ${tagAt(index, from, to)}`));
    }
  }

  private kindOf({ provenance, isTentative, words }: Draft): string {
    return `${provenance?.matcher} ${isTentative === true} ${this.recordOf(words)[0]}`;
  }

  /**
   * A feature for the decisions on a term: the accepted fraction in quarters (one digit), then the
   * count.
   */
  private recordOf(words: string): string {
    const known = this.memory.recall(words);
    if (!known) {
      return 'unseen';
    }
    const accepts = acceptsOf(known);
    const decisions = accepts + known.rejections;
    const quartersAccepted = Math.round((4 * accepts) / decisions);
    return `${quartersAccepted} ${magnitudeOf(decisions)}`;
  }
}

function magnitudeOf(count: number): number {
  return Math.min(MAX_MAGNITUDE, Math.floor(Math.log2(count)));
}
