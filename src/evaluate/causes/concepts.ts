import { elevantLabelOf } from '../../formats/elevant';
import type { Concept } from '../../kb/concept';
import { canonicalId, type IdRules } from '../../kb/idRules';
import type { KnowledgeBase } from '../../kb/knowledgeBase';
import { conceptsNamed } from '../../kb/names';
import { memoize } from '../../util/collections';
import { shorten } from '../../util/strings';
import { keyOf } from '../../text/words';
import type { Annotation } from '../annotations';
import type { NameLink } from '../cases';
import { titleOf } from './idSpellings';
import { Tally } from './tally';

/** If more of the gold's repeated concepts have several classes, that is no accident. */
const MAX_MIXED_SHARE = 0.25;

/** Looks up concepts in the knowledge base, and falls back on what the gold says about them. */
export class Concepts {
  /** Counts the classes that the gold gives to each concept id. */
  readonly goldClasses = new Tally();
  private readonly goldNames = new Tally();
  private readonly goldIds = new Map<string, number>();
  private readonly linkedClasses = new Set<string>();
  /** For each gold class, counts the ids that the knowledge base has and those that it lacks. */
  private readonly coverage = new Tally();
  /** Whether the knowledge base gives any of the gold's concepts a class. */
  readonly hasClasses: boolean;
  /** False if the gold's classes depend on the context, as a class "Modifier" does. */
  readonly classFollowsConcept: boolean;

  constructor(
    gold: Annotation[],
    readonly knowledgeBase: KnowledgeBase | undefined,
    readonly rules: IdRules,
  ) {
    for (const { ids, mention } of gold) {
      const { name } = elevantLabelOf(mention);
      for (const id of ids) {
        this.goldIds.set(id, this.usesInGold(id) + 1);
        this.linkedClasses.add(mention.className ?? '');
        this.coverage.add(mention.className ?? '', this.get(id) ? 'known' : 'unknown');
        if (mention.className !== undefined) {
          this.goldClasses.add(id, mention.className);
        }
        if (name && name !== 'Unknown') {
          this.goldNames.add(id, name);
        }
      }
    }
    const ids = [...this.goldIds.keys()];
    this.hasClasses = ids.some((id) => this.get(id)?.className !== undefined);
    const mixed = ids.filter((id) => this.goldClasses.ranked(id).length > 1).length;
    const repeated = ids.filter((id) => this.usesInGold(id) > 1).length;
    this.classFollowsConcept = mixed <= Math.max(1, repeated * MAX_MIXED_SHARE);
  }

  get(id: string): Concept | undefined {
    return this.knowledgeBase?.find(id);
  }

  /** Returns the linked concept, if the link has exactly one id. */
  of(annotation: Annotation | undefined): Concept | undefined {
    return annotation?.ids.length === 1 ? this.get(annotation.ids[0]) : undefined;
  }

  readonly nameOf = memoize((written: string): string | undefined => {
    const id = canonicalId(written, this.rules);
    return this.get(id)?.name || this.goldNames.ranked(id).at(0);
  });

  /** Links to the same single concept share one array, to save memory. */
  readonly named: NameLink = (written) =>
    written.length === 1 ? this.namedAlone(written[0]) : written.flatMap(this.namedAlone);

  private readonly namedAlone = memoize((id: string) => [{ id, name: this.nameOf(id) }]);

  /** Formats a link as "name (id)" for an evidence sentence. */
  describe(ids: readonly string[]): string {
    return ids.map(this.describeOne).join(' and ') || 'NIL';
  }

  private readonly describeOne = memoize((id: string) => {
    const name = this.nameOf(id);
    return name === undefined ? id : `${shorten(name)} (${id})`;
  });

  classOf(id: string): string | undefined {
    return this.goldClasses.ranked(id).at(0) ?? this.get(id)?.className;
  }

  usesInGold(id: string): number {
    return this.goldIds.get(id) ?? 0;
  }

  isInGold(id: string): boolean {
    return this.goldIds.has(id);
  }

  /**
   * Whether the knowledge base has at least half of the gold's concepts of this class. A knowledge
   * base of diseases should not be blamed for lacking a chemical.
   */
  covers(className = ''): boolean {
    return (
      this.coverage.count(className, 'known') >= this.coverage.count(className, 'unknown') &&
      this.coverage.count(className, 'known') > 0
    );
  }

  /** Like `covers`. For a class that the gold lacks, whether it covers all of the gold's classes. */
  isMeantFor(className = ''): boolean {
    const classes = this.linkedClasses.has(className) ? [className] : [...this.linkedClasses];
    return classes.length > 0 && classes.every((each) => this.covers(each));
  }

  /** The ids of the concepts that have this name. */
  withName(name: string): string[] {
    return this.knowledgeBase ? conceptsNamed(name, this.knowledgeBase) : [];
  }

  /** Whether the link has a single concept and the words are its name or a synonym. */
  isLabel(words: string, ids: readonly string[]): boolean {
    const keys = this.knowledgeBase && ids.length === 1 ? this.labelKeys(ids[0]) : undefined;
    return words !== '' && keys !== undefined && keys.has(keyOf(words));
  }

  /** Like `isLabel`, but the title in the address of a Wikipedia or DBpedia article counts too. */
  isName(words: string, ids: readonly string[]): boolean {
    const title = ids.length === 1 ? titleOf(ids[0]) : undefined;
    return this.isLabel(words, ids) || (title !== undefined && keyOf(title) === keyOf(words));
  }

  /** The name of which the words are another form, as "retinal" is of "retina". */
  labelLike(words: string, ids: readonly string[]): string | undefined {
    const keys = this.knowledgeBase && ids.length === 1 ? this.labelKeys(ids[0]) : undefined;
    const key = keys?.size ? keyOf(words) : '';
    return !keys || keys.has(key) ? undefined : [...keys].find((label) => isFormOf(key, label));
  }

  isAncestor(ancestor: string, id: string): boolean {
    const index = this.knowledgeBase?.indexOf(ancestor);
    return index !== undefined && this.ancestors(id).has(index);
  }

  isParent(parent: string, id: string): boolean {
    return this.parents(id).has(this.knowledgeBase?.indexOf(parent) ?? -1);
  }

  areSiblings(a: string, b: string): boolean {
    const ofSecond = this.parents(b);
    return [...this.parents(a)].some((parent) => ofSecond.has(parent));
  }

  private readonly parents = memoize((id: string) => {
    const index = this.knowledgeBase?.indexOf(id);
    return new Set(index === undefined ? [] : this.knowledgeBase?.graph.parentsOf(index));
  });

  private readonly labelKeys = memoize(
    (id: string) => new Set(this.get(id)?.labels.map(({ text }) => keyOf(text))),
  );

  private readonly ancestors = memoize((id: string) => {
    const parentsOf = (index: number) => this.knowledgeBase?.graph.parentsOf(index) ?? [];
    const reached = new Set(this.parents(id));
    for (const next of reached) {
      parentsOf(next).forEach((parent) => reached.add(parent));
    }
    return reached;
  });
}

const MIN_STEM = 4;
const MAX_ENDING = 3;

/** Whether two keys differ only in a short ending of their last word. */
function isFormOf(a: string, b: string): boolean {
  let shared = 0;
  while (shared < a.length && a[shared] === b[shared]) {
    shared++;
  }
  const stem = shared - a.lastIndexOf(' ', shared) - 1;
  return (
    stem >= MIN_STEM &&
    [a, b].every((key) => key.length - shared <= MAX_ENDING && /^\p{L}*$/u.test(key.slice(shared)))
  );
}
