// Knows the gold of the words that it reads, and of Referent only what the screen shows.
import assert from 'node:assert/strict';
import type { AnnotatedFile } from '../../src/annotations/annotatedFile';
import {
  differsFrom,
  stillOpen,
  typicalPlace,
  type Place,
} from '../../src/annotations/likeMentions';
import { deserializeValue } from '../../src/io/serialized';
import { isSameLink, keyOfLink } from '../../src/link/choices';
import { keyOfTerm } from '../../src/link/occurrences';
import { isDecided, type Link, type Mention } from '../../src/model/mention';
import type { Verdict } from '../../src/model/operations';
import { grow, shrink } from '../../src/text/resize';
import { extent, overlaps, quote, spansKey, type Span } from '../../src/text/span';
import { groupBy, sum } from '../../src/util/collections';
import type { OpenWord } from '../../src/workspace/tasks/openWords';
import type { Vocabulary } from '../../src/workspace/vocabulary/vocabulary';
import { keysFor } from './choosing';
import { Editor } from './editor';
import type { Gold, GoldText } from './gold';
import type { Project } from './project';
import { MOUSE_COST, Tally } from './tally';

/** What a window of 1440 × 900 shows of a text above the panel, and of a list. */
const SCREEN = { columns: 100, lines: 25, rows: 15 };
/** F and an answer are two keys, so they pay from the third place on. */
const MIN_LIKE_PLACES = 3;
/** F1, the word "inline" and Enter. */
const KEYS_FOR_INLINE_LABELS = 8;

const RESIZING = [
  ['h', grow, 'left'],
  ['l', grow, 'right'],
  ['Shift+H', shrink, 'left'],
  ['Shift+L', shrink, 'right'],
] as const;

interface List {
  places: Place[];
  ticked: Place[];
  typical: Place;
  /** The link that the title names, unless that is the first choice. */
  accepted?: Link;
  /** The annotator has come to give this link, and no other answer. */
  only?: Link;
}

/** What to do with a list: the answer, and the places that it is right for. */
interface Plan {
  link?: Link;
  places: Place[];
  toggled: Place[];
}

export class Annotator {
  readonly tally = new Tally();
  /** By path and then by spans, the gold that is still to be marked. */
  private readonly left: Map<string, Map<string, Gold>>;
  private readonly triedTerms = new Set<string>();
  private editor!: Editor;

  constructor(
    private readonly project: Project,
    private readonly vocabulary: Vocabulary,
    texts: GoldText[],
  ) {
    const bySpans = (gold: Gold[]) => new Map(gold.map((one) => [spansKey(one.spans), one]));
    this.left = new Map(texts.map(({ path, gold }) => [path, bySpans(gold)]));
  }

  /** Reviews the words that occur more than once, if `byWord`, and then reads each text. */
  async annotate({ byWord }: { byWord: boolean }): Promise<void> {
    const { files } = this.project;
    if (byWord) {
      this.editor = await Editor.open(this.project, files[0]);
      await this.reviewByWord();
    }
    this.tally.work = 'moving and scrolling';
    this.tally.add({ look: true }, KEYS_FOR_INLINE_LABELS);
    this.tally.press('Alt+a');
    for (const file of files) {
      this.tally.work = 'moving and scrolling';
      this.tally.add({ look: true }, screensOf(file.currentText) - 1);
      this.editor = await Editor.open(this.project, file);
      await this.read(file);
      await this.finishText(file);
    }
  }

  /** Done with This Text goes to the next, and first asks about any terms that are still open. */
  private async finishText(file: AnnotatedFile): Promise<void> {
    const open = file.shown.filter((mention) => !isDecided(mention));
    this.tally.work = 'moving and scrolling';
    this.tally.press('Shift+D');
    if (open.length > 0) {
      this.tally.work = 'right suggestions';
      this.tally.press('a');
      this.finish(open.map((mention) => ({ file, mention })));
    }
    await this.editor.finish(open);
  }

  /** Whether the inline labels show that the open terms are just what the text still lacks. */
  private isRestRight(file: AnnotatedFile): boolean {
    const open = file.shown.filter((mention) => !isDecided(mention));
    return open.length === this.leftIn(file).size && open.every((one) => this.isRight(file, one));
  }

  /** Set Up opens the review, so that takes no key. */
  private async reviewByWord(): Promise<void> {
    this.tally.work = 'review by word';
    for (const word of this.project.openWords([])) {
      let places = this.placesOf(word);
      if (word.count === 1) {
        break;
      }
      while (places.length > 0) {
        const typical = typicalPlace(places);
        const ticked = places.filter((place) => !differsFrom(typical, place));
        const decided = await this.answerList({
          places,
          ticked,
          typical,
          accepted: typical.mention.link,
        });
        void (decided.length === 0 && this.tally.press('n'));
        places = decided.length > 0 ? places.filter((place) => !decided.includes(place)) : [];
      }
    }
    this.tally.press('Escape');
  }

  private placesOf({ words, places }: OpenWord): Place[] {
    return [...deserializeValue(places)].flatMap(([path, found]) =>
      stillOpen(this.project.store.fileAt(path) as AnnotatedFile, words, found, {}),
    );
  }

  /** Reads a list, and answers it if that takes no more keys than the places would in the text. */
  private async answerList(list: List): Promise<Place[]> {
    const { places, typical, accepted } = list;
    this.tally.add({ look: true }, Math.ceil(places.length / SCREEN.rows) - 1);
    const plan = this.bestPlan(list);
    if (!plan) {
      return [];
    }
    plan.toggled.forEach((place) => this.tally.add({ tick: places.indexOf(place) }));
    const choices = await this.editor.choicesAt(typical, { withSpans: false });
    const offered = {
      mention: typical.mention,
      accepted: accepted ?? choices.at(0)?.link,
      choices,
    };
    const keys = plan.link ? keysFor(plan.link, offered, this.vocabulary) : ['r'];
    keys.forEach((key) => this.tally.press(key));
    await this.editor.decidePlaces(plan.places, verdictFor(plan.link));
    this.finish(plan.link ? plan.places : []);
    return plan.places;
  }

  private bestPlan({ places, ticked, only }: List): Plan | undefined {
    const groups = groupBy(places, (place) => {
      const link = this.goldAt(place)?.link;
      return link && keyOfLink(link);
    });
    const plans = [...groups.values()].map((group): Plan => {
      const toggled = places.filter((place) => group.includes(place) !== ticked.includes(place));
      return { link: this.goldAt(group[0])?.link, places: group, toggled };
    });
    // A part of a longer mention needs no rejection, and is a key closer to it than unmarked words.
    const gainOf = ({ places: own, link, toggled }: Plan) =>
      own.filter((place) => link ?? !this.overlapsGold(place)).length - MOUSE_COST * toggled.length;
    return plans
      .filter((plan) => gainOf(plan) > 0 && (!only || isSameLink(plan.link, only)))
      .sort((a, b) => gainOf(b) - gainOf(a))[0];
  }

  private async read(file: AnnotatedFile): Promise<void> {
    const { editor, tally } = this;
    const left = this.leftIn(file);
    let screen = 0;
    while (!this.isRestRight(file)) {
      const reached = Math.floor(
        (editor.selection.at(0)?.start ?? 0) / (SCREEN.columns * SCREEN.lines),
      );
      if (reached > screen) {
        screen = reached;
        editor.pause();
      }
      const { focus } = editor;
      const [first] = [...left.values(), undefined];
      const exact = focus && this.goldAt({ file, mention: focus });
      if (exact) {
        tally.work = isSameLink(focus.link, exact.link) ? 'right suggestions' : 'wrong links';
        await this.link(exact);
      } else if (first && (!focus || first.spans[0].start < extent(focus.spans).end)) {
        await this.mark(first);
      } else if (focus) {
        tally.work = 'rejections';
        tally.press('r');
        await editor.decide(verdictFor(undefined));
      } else if (!file.shown.every(isDecided)) {
        tally.work = 'moving and scrolling';
        tally.press('n');
        editor.select(file.shown.find((mention) => !isDecided(mention))?.spans ?? []);
      }
    }
  }

  /** Takes a longer span by its number, or resizes the term in focus, or else uses the mouse. */
  private async mark(gold: Gold): Promise<void> {
    const { editor, tally } = this;
    const { file, focus } = editor;
    const { spans, link } = gold;
    const isWrongSpan = focus !== undefined && overlaps(extent(focus.spans), extent(spans));
    tally.work = isWrongSpan ? 'wrong spans' : 'missed mentions';
    const offers = isWrongSpan
      ? await editor.choicesAt({ file, mention: focus }, { withSpans: true })
      : [];
    const index = offers.findIndex(
      (one) => spansKey(one.spans ?? []) === spansKey(spans) && isSameLink(one.link, link),
    );
    if (focus && index >= 0) {
      tally.press(String(index + 1));
      await editor.decide(verdictFor(link), spans);
      return this.finish([{ file, mention: { ...focus, spans } }]);
    }
    const steps = isWrongSpan ? this.resizing(focus.spans, spans, MOUSE_COST) : undefined;
    for (const step of steps ?? []) {
      tally.press(step.key);
      await editor.resize(step.spans);
    }
    if (!steps) {
      tally.add({ select: spans });
      editor.select(spans);
    }
    await this.link(gold);
  }

  /** The fewest keys, up to `most`, that turn some spans into others. */
  private resizing(
    from: Span[],
    to: Span[],
    most: number,
  ): { key: string; spans: Span[] }[] | undefined {
    if (spansKey(from) === spansKey(to)) {
      return [];
    }
    const { file } = this.editor;
    const ways = (most > 0 ? RESIZING : []).flatMap(([key, change, side]) => {
      const spans = change(file.currentText, from, side);
      const rest = spans && file.storedAt(spans).length === 0 && this.resizing(spans, to, most - 1);
      return spans && rest ? [[{ key, spans }, ...rest]] : [];
    });
    return ways.sort((a, b) => a.length - b.length).at(0);
  }

  /** Links the selected words, with their like or with the rest of their sentence where that pays. */
  private async link({ link }: Gold): Promise<void> {
    const { editor, tally } = this;
    const { file, focus, target: mention } = editor;
    const here = { file, mention };
    const sentence = focus?.link ? editor.sentence.filter((one) => one.link) : [];
    if (await this.applyToLike(here)) {
      await editor.moveOn();
    } else if (sentence.length > 1 && sentence.every((one) => this.isRight(file, one))) {
      tally.press('Shift+A');
      await editor.acceptSentence();
      this.finish(sentence.map((one) => ({ file, mention: one })));
    } else {
      const choices = isSameLink(focus?.link, link)
        ? []
        : await editor.choicesAt(here, { withSpans: true });
      keysFor(link, { mention, accepted: focus?.link, choices }, this.vocabulary).forEach((key) =>
        tally.press(key),
      );
      await editor.decide(verdictFor(link));
      this.finish([here]);
    }
  }

  /**
   * The scroll bar shows how often the selected words occur, but only the list shows what they mean
   * there. So F is tried once for each word of a text. Returns whether that has linked this place.
   */
  private async applyToLike(here: Place): Promise<boolean> {
    const { editor, tally } = this;
    const { likePlaces: places, focus } = editor;
    const term = `${here.file.textPath} ${keyOfTerm(quote(here.file.currentText, here.mention.spans))}`;
    if (places.length < MIN_LIKE_PLACES || this.triedTerms.has(term)) {
      return false;
    }
    this.triedTerms.add(term);
    tally.press('f');
    const link = this.goldAt(here)?.link;
    const decided = await this.answerList({
      places,
      ticked: places,
      typical: here,
      accepted: focus?.link,
      only: link,
    });
    if (decided.length === 0) {
      tally.press('Escape');
    }
    return decided.length > 0;
  }

  private isRight(file: AnnotatedFile, mention: Mention): boolean {
    return isSameLink(mention.link, this.goldAt({ file, mention })?.link);
  }

  private finish(places: Place[]): void {
    places.forEach(({ file, mention }) =>
      assert.ok(this.leftIn(file).delete(spansKey(mention.spans))),
    );
    this.tally.finish(places.length);
  }

  private leftIn({ textPath }: AnnotatedFile): Map<string, Gold> {
    return this.left.get(textPath) ?? assert.fail(`There is no gold for ${textPath}`);
  }

  private goldAt({ file, mention }: Place): Gold | undefined {
    return this.leftIn(file).get(spansKey(mention.spans));
  }

  private overlapsGold({ file, mention }: Place): boolean {
    const whole = extent(mention.spans);
    return [...this.leftIn(file).values()].some(({ spans }) => overlaps(extent(spans), whole));
  }
}

function verdictFor(link: Link | undefined): Verdict {
  return link ? { status: 'REVIEWED', link } : { status: 'REJECTED' };
}

function screensOf(text: string): number {
  const lines = text.split('\n').map(({ length }) => Math.ceil(length / SCREEN.columns) || 1);
  return Math.ceil(sum(lines) / SCREEN.lines);
}
