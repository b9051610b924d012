import { SIDECAR_SUFFIX, type SidecarRecord } from '../formats/sidecar';
import {
  checksumOfText,
  finishersOf,
  withDoneChange,
  type DoneChange,
  type DoneMark,
} from '../model/done';
import { compareMentions, type Mention, type MentionData } from '../model/mention';
import type { Anchors } from '../text/anchor';
import { EditRun } from '../text/editRun';
import { editBetween, type Edit } from '../text/edits';
import { spansKey, type Span } from '../text/span';
import { atOnce } from '../util/slices';
import { StoredMention } from './storedMention';
import { rangeOf, Suggestions, WHOLE_TEXT, type SuggestedMentions } from './suggestions';
import { TrackedText } from './trackedText';
import { MentionList } from './mentionList';

/** A change to what is stored on one text. Swapping `removed` and `added` undoes it. */
export interface MentionChange {
  removed: StoredMention[];
  added: StoredMention[];
  done?: DoneChange;
}

export interface FileChange extends MentionChange {
  file: AnnotatedFile;
}

export interface FileEvent {
  file: AnnotatedFile;
  /** A `decision` is any change that the user made here. `sidecar` is one that was read from the disk. */
  cause: 'decision' | 'sidecar' | 'edit' | 'suggestions';
  /** Where mentions came, went or changed. Absent if an edit has only shifted them. */
  range?: Span;
  /** The edits, if they are the cause. */
  runs?: EditRun[];
}

/** One text with its stored mentions and its suggestions. It lives in memory; `SidecarSync` saves it. */
export class AnnotatedFile {
  /** Follows `stored`, and also replaced mentions, which an undo may bring back. */
  readonly tracker: TrackedText;
  /** Increases with each edit and each change to the stored mentions. */
  revision = 0;
  /** Includes the marks that an edit has outdated, since undoing the edit makes them hold again. */
  doneMarks: readonly DoneMark[] = [];
  private checksumCache?: { version: number; checksum: string };
  private readonly current = new Set<StoredMention>();
  /** Mentions that someone else removed from the sidecar. An undo leaves their words alone. */
  private readonly withdrawn = new Set<StoredMention>();
  private readonly suggestions = new Suggestions();
  /** These two are built on first use, and a change then updates only its range in them. */
  private placedCache?: MentionList<StoredMention>;
  private shownCache?: MentionList;

  constructor(
    public textPath: string,
    text: string,
    private readonly onChange: (event: FileEvent) => void = () => undefined,
  ) {
    this.tracker = new TrackedText(text);
  }

  get sidecarPath(): string {
    return this.textPath + SIDECAR_SUFFIX;
  }

  get currentText(): string {
    return this.tracker.text;
  }

  /** Increases with each edit. */
  get version(): number {
    return this.tracker.version;
  }

  get anchors(): Anchors {
    return this.tracker.anchors;
  }

  /** Includes the mentions whose words are no longer in the text. */
  get stored(): StoredMention[] {
    return [...this.current];
  }

  /** The authors who have finished the text as it is now. */
  get finishedBy(): string[] {
    return this.doneMarks.length > 0 ? finishersOf(this.doneMarks, this.checksum) : [];
  }

  get isDone(): boolean {
    return this.finishedBy.length > 0;
  }

  /** Returns the change that marks the text as finished by an author. */
  finishing(author: string | undefined): DoneChange {
    const removed = this.doneMarks.filter((mark) => mark.author === author);
    return { removed, added: [{ author, checksum: this.checksum }] };
  }

  has(mention: StoredMention): boolean {
    return this.current.has(mention);
  }

  /** The stored mentions that have a place, in text order. */
  get placed(): readonly StoredMention[] {
    return this.placedList.all;
  }

  /** `placed` as plain mentions. */
  mentions(): Mention[] {
    return this.placed.map(mentionOf);
  }

  /** The stored mentions with exactly these spans. */
  storedAt(spans: readonly Span[]): StoredMention[] {
    return this.placedList
      .near(spans[0])
      .filter((one) => spansKey(one.spans ?? []) === spansKey(spans));
  }

  /** What the editor shows, in text order: the stored mentions and the suggestions that they do not hide. */
  get shown(): readonly Mention[] {
    return this.shownList.all;
  }

  /** Those of `shown` whose extent overlaps or meets a span. */
  shownNear(span: Span): Mention[] {
    return this.shownList.near(span);
  }

  get hasLinked(): boolean {
    return this.suggestions.hasLinked;
  }

  /** Takes a suggester's answer, unless that is for an older version of the text. */
  suggest(answer: SuggestedMentions): void {
    if (answer.version === this.version) {
      this.suggestionsChanged(this.suggestions.replace(answer));
    }
  }

  clearSuggestions(): void {
    this.suggestionsChanged(this.suggestions.clear());
  }

  /** Names the term that the next key will decide. Learning then leaves its suggestion as it is. */
  focusOn(spans: Span[] | undefined): void {
    this.suggestionsChanged(this.suggestions.focusOn(spans));
  }

  /** Follows edits. Each counts in the text that the one before it left. */
  edit(edits: readonly Edit[]): void {
    this.edited(edits, this.tracker.apply(edits));
  }

  /** Follows edits that may bring back an earlier text: an undo, a revert or a reload. */
  restore(edits: readonly Edit[]): void {
    this.edited(edits, this.tracker.restore(edits));
  }

  /** Follows a text that has changed in unknown ways. */
  replaceText(text: string): void {
    if (text !== this.currentText) {
      this.restore([editBetween(this.currentText, text)]);
    }
  }

  /** Follows a mention through edits, without storing it yet. */
  track(mention: Mention): StoredMention {
    return this.tracker.track(mention);
  }

  /** Places records and follows them through edits, without storing them yet. */
  trackRecords(records: readonly SidecarRecord[]): StoredMention[] {
    const placed = atOnce(this.tracker.place(records));
    placed.forEach((mention) => this.tracker.tracked.add(mention));
    return placed;
  }

  untrack(mention: StoredMention): void {
    this.tracker.tracked.delete(mention);
  }

  /** Returns the change that stores a mention in place of any with the same spans. */
  replacing(mention: Mention): FileChange {
    return { file: this, removed: this.storedAt(mention.spans), added: [this.track(mention)] };
  }

  /** Returns the change that edits the stored mentions, also those that are lost. `edit` returns its argument to leave one alone. */
  revising(edit: (data: MentionData, words: string) => MentionData): FileChange {
    const change: FileChange = { file: this, removed: [], added: [] };
    for (const old of this.current) {
      const mention = edit(old.data, old.words);
      if (mention !== old.data) {
        const revised = new StoredMention({ ...old.record, mention }, undefined);
        Object.assign(revised, { place: old.place, fitsVersion: old.fitsVersion });
        this.tracker.tracked.add(revised);
        change.removed.push(old);
        change.added.push(revised);
      }
    }
    return change;
  }

  /** Returns the change that stores again what someone else removed, where its words are still free. */
  reviving(gone: StoredMention[]): FileChange {
    const added = gone
      .filter((mention) => this.withdrawn.has(mention))
      .filter(({ spans }) => !spans || this.storedAt(spans).length === 0)
      .map(({ record, place }) => Object.assign(new StoredMention(record, undefined), { place }));
    added.forEach((mention) => this.tracker.tracked.add(mention));
    return { file: this, removed: [], added };
  }

  /**
   * Applies a change, except at words that someone else has decided since, and at those of `spared`.
   * Returns the mentions whose words it has left alone.
   */
  apply({ removed, added, done }: MentionChange, spared: StoredMention[] = []): StoredMention[] {
    this.changeDoneMarks(done);
    const all = [...removed, ...added];
    const withdrawn = all.filter((mention) => this.withdrawn.has(mention));
    const superseded = [...withdrawn, ...spared];
    const [places, withdrawnPlaces] = [superseded, withdrawn].map(
      (some) => new Set(some.map(placeKey)),
    );
    const isFree = (mention: StoredMention) => !places.has(placeKey(mention));
    removed.filter(isFree).forEach((mention) => this.current.delete(mention));
    added.filter(isFree).forEach((mention) => this.current.add(mention));
    all
      .filter((mention) => withdrawnPlaces.has(placeKey(mention)) && !this.current.has(mention))
      .forEach((mention) => this.withdrawn.add(mention));
    const range = rangeOf(all.flatMap(({ spans = [] }) => spans)) ?? WHOLE_TEXT;
    const nearby = [...new Set([...this.placedList.near(range), ...added])];
    const placed = nearby.filter((mention) => mention.isPlaced && this.has(mention));
    this.placedCache = this.placedList.replacing(range, placed);
    this.revision++;
    this.emit({ cause: 'decision', range });
    return superseded;
  }

  /** Every mention that a record of the sidecar may turn out to be. */
  get known(): StoredMention[] {
    return [...this.withdrawn, ...this.current];
  }

  /** Applies what someone else did to the sidecar. */
  merge({ removed, added, done }: MentionChange): void {
    this.changeDoneMarks(done);
    for (const mention of removed) {
      this.current.delete(mention);
      this.withdrawn.add(mention);
    }
    for (const mention of added) {
      this.current.add(mention);
      this.withdrawn.delete(mention);
    }
    this.notePlacesChanged();
  }

  /** Call this after changing a mention's place other than by an edit. */
  notePlacesChanged(): void {
    this.revision++;
    this.placedCache = undefined;
    this.emit({ cause: 'sidecar', range: WHOLE_TEXT });
  }

  private changeDoneMarks(change: DoneChange | undefined): void {
    if (change) {
      this.doneMarks = withDoneChange(this.doneMarks, change);
    }
  }

  private get checksum(): string {
    const { version } = this;
    if (this.checksumCache?.version !== version) {
      this.checksumCache = { version, checksum: checksumOfText(this.currentText) };
    }
    return this.checksumCache.checksum;
  }

  private get placedList(): MentionList<StoredMention> {
    const isPlaced = (mention: StoredMention) => mention.isPlaced;
    return (this.placedCache ??= new MentionList(
      this.stored.filter(isPlaced).sort(compareStored),
      mentionOf,
    ));
  }

  private get shownList(): MentionList {
    return (this.shownCache ??= MentionList.of(this.overlay(WHOLE_TEXT)));
  }

  private overlay(range: Span): Mention[] {
    return this.suggestions.overlay(range, (near) => this.placedList.near(near).map(mentionOf));
  }

  private edited(edits: readonly Edit[], { areOnlyShifted }: { areOnlyShifted: boolean }): void {
    const runs = EditRun.split(edits);
    const hasDropped = runs.map((run) => this.suggestions.follow(run)).includes(true);
    this.revision++;
    this.placedCache = areOnlyShifted ? this.placedCache : undefined;
    this.emit({
      cause: 'edit',
      range: areOnlyShifted && !hasDropped ? undefined : WHOLE_TEXT,
      runs,
    });
  }

  private suggestionsChanged(range: Span | undefined): void {
    if (range) {
      this.emit({ cause: 'suggestions', range });
    }
  }

  private emit(event: Omit<FileEvent, 'file'>): void {
    const { range = WHOLE_TEXT } = event;
    this.shownCache =
      range === WHOLE_TEXT ? undefined : this.shownCache?.replacing(range, this.overlay(range));
    this.onChange({ file: this, ...event });
  }
}

/** For a mention that is known to have a place. */
function mentionOf({ mention }: StoredMention): Mention {
  return mention as Mention;
}

function compareStored(a: StoredMention, b: StoredMention): number {
  return compareMentions(mentionOf(a), mentionOf(b));
}

function placeKey({ spans, record }: StoredMention): string {
  return spansKey(spans ?? record.anchor.spans);
}
