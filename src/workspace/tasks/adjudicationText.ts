import type { Disagreement, MergedText, Question } from '../../agreement/adjudication';
import {
  adjudicatedMentions,
  hasTrace,
  isMerged,
  mergedMentions,
  adjudicatedPlaces,
} from '../../agreement/adjudicationRecords';
import { toStored } from '../../formats/mentionJson';
import { isDecided, type Mention } from '../../model/mention';
import { groupBy } from '../../util/collections';
import { InputError } from '../../util/problems';
import { countLeading, quote, type Span, spansKey } from '../../text/span';
import { isSameText } from '../../util/strings';
import type { AnnotatedFile, FileChange } from '../../annotations/annotatedFile';
import type { StoredMention } from '../../annotations/storedMention';

export type TextToMerge = MergedText & { text: string };

/** Compares one text of a gold set with the annotators' merged work on it. */
export class GoldText {
  /** Where the gold has a CR that the annotators' text lacks, in offsets of the latter. */
  private readonly returns: number[] = [];
  /** The keys of the spans on which a person has decided. */
  private readonly decided = new Set<string>();
  private readonly replaceable: StoredMention[] = [];

  /** Throws if the gold's text is not the annotators'. */
  constructor(
    readonly file: AnnotatedFile,
    private readonly merged: TextToMerge,
  ) {
    const { currentText, textPath } = file;
    if (!isSameText(currentText, merged.text)) {
      if (!isSameText(currentText.replaceAll('\r\n', '\n'), merged.text)) {
        const message = "this text differs from the annotators', so it is left as it is";
        throw new InputError(textPath, undefined, message);
      }
      this.returns = [...currentText.matchAll(/\r\n/g)].map(({ index }, count) => index - count);
    }
    for (const tracked of file.stored) {
      if (this.isByPerson(tracked)) {
        this.placesOf(tracked).forEach((place) => this.decided.add(place));
      } else {
        this.replaceable.push(tracked);
      }
    }
  }

  get openDisagreements(): Disagreement[] {
    return this.merged.disagreements.filter((question) => this.isOpen(question));
  }

  isOpen({ places }: Question): boolean {
    return !places.some((spans) => this.decided.has(spansKey(spans)));
  }

  /** Maps the annotators' spans onto the gold's text. */
  locate(spans: Span[]): Span[] {
    const { returns } = this;
    const shift = (offset: number) =>
      offset + countLeading(returns.length, (index) => returns[index] < offset);
    return spans.map(({ start, end }) => ({ start: shift(start), end: shift(end) }));
  }

  /**
   * The change that updates the gold from the annotators' work. It keeps what a person has decided.
   */
  merging(): FileChange {
    const { agreed, disagreements, text } = this.merged;
    const wanted = [...agreed, ...disagreements]
      .filter((question) => this.isOpen(question))
      .flatMap((question) => mergedMentions(question, text))
      .map((mention) => ({ ...mention, spans: this.locate(mention.spans) }));
    const places = new Set(wanted.map(({ spans }) => spansKey(spans)));
    const old = this.replaceable.filter(
      ({ record, spans }) => hasTrace(record.mention) || places.has(spansKey(spans ?? [])),
    );
    const { removed, added } = difference(old, wanted);
    return { file: this.file, removed, added: added.map((mention) => this.file.track(mention)) };
  }

  /** The change that replaces the gold's mentions for a question by a person's answer. */
  answering(question: Question, answer: Mention[], author: string | undefined): FileChange {
    const places = question.places.map(spansKey);
    const removed = this.file.stored.filter((tracked) =>
      this.placesOf(tracked).some((place) => places.includes(place)),
    );
    const added = adjudicatedMentions(question, answer, author).map((mention) =>
      this.file.track({ ...mention, spans: this.locate(mention.spans) }),
    );
    return { file: this.file, removed, added };
  }

  private isByPerson({ record: { mention }, spans }: StoredMention): boolean {
    if (!hasTrace(mention)) {
      return isDecided(mention);
    }
    return !spans || !isMerged(mention, quote(this.file.currentText, spans));
  }

  /** The keys of the spans that a mention decides, in the annotators' offsets. */
  private placesOf({ record, spans = [] }: StoredMention): string[] {
    const { returns } = this;
    const shift = (offset: number) =>
      offset - countLeading(returns.length, (index) => returns[index] + index < offset);
    const own = spans.map(({ start, end }) => ({ start: shift(start), end: shift(end) }));
    return [spansKey(own), ...adjudicatedPlaces(record.mention)];
  }
}

/** Pairs each wanted mention with one equal old mention, and returns the unpaired on each side. */
function difference(
  old: StoredMention[],
  wanted: Mention[],
): { removed: StoredMention[]; added: Mention[] } {
  const unmatched = groupBy(old, ({ record, spans }) => contentOf(record.mention, spans));
  const added: Mention[] = [];
  for (const mention of wanted) {
    const match = unmatched.get(contentOf(mention, mention.spans))?.pop();
    if (!match) {
      added.push(mention);
    }
  }
  return { removed: [...unmatched.values()].flat(), added };
}

function contentOf(mention: Omit<Mention, 'spans'>, spans: Span[] = []): string {
  return JSON.stringify([spansKey(spans), toStored(mention)]);
}
