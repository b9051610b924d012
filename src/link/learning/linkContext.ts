// The ranker's features that come from the concept itself and from the rest of the document.
import { linkedIds, type Link } from '../../model/mention';
import { memoize, memoizeWeakly, sum } from '../../util/collections';
import { stemmerOf } from '../approximate/stems';
import { GUESS } from '../strategies/selection';
import { tokensOf, type Resources, type Work } from '../work';
import type { Features } from './choice';
import { linkName } from './memory';

const MAX_LABELS = 30;
const CACHED_CONCEPTS = 20_000;

interface Profile {
  nameStems: string[];
  labelStems: Set<string>;
  parents: string[];
}

const profilesIn = memoizeWeakly((knowledgeBase: Resources['knowledgeBase']) =>
  memoize((language: string) =>
    memoize(
      (id: string): Profile => {
        const { stemsOf } = stemmerOf(language);
        const { name = '', labels = [], parents = [] } = knowledgeBase.find(id) ?? {};
        return {
          nameStems: stemsOf(name),
          labelStems: new Set(labels.slice(0, MAX_LABELS).flatMap(({ text }) => stemsOf(text))),
          parents,
        };
      },
      { capacity: CACHED_CONCEPTS },
    ),
  ),
);

/** For each concept id, the lower-cased terms that point to it. */
class TermsByConcept extends Map<string, Set<string>> {
  add(id: string, term: string): void {
    this.set(id, (this.get(id) ?? new Set<string>()).add(term));
  }

  /** A term is no evidence for its own link. */
  hasOtherThan(id: string, term: string): boolean {
    const terms = this.get(id);
    return terms !== undefined && terms.size > Number(terms.has(term));
  }
}

export class LinkContext {
  private readonly stems: Set<string>;
  private readonly linked = new TermsByConcept();
  private readonly parentsOfLinked = new TermsByConcept();
  private readonly profileOf: (id: string) => Profile;

  constructor(
    work: Work,
    private readonly resources: Resources,
  ) {
    this.profileOf = profilesIn(resources.knowledgeBase)(resources.labelSearch.index.language);
    this.stems = new Set(tokensOf(work).map(({ stem }) => stem));
    for (const draft of work.drafts) {
      const isEvidence = !draft.isTentative && draft.provenance?.strategy !== GUESS;
      for (const id of isEvidence ? linkedIds(draft) : []) {
        const term = draft.words.toLowerCase();
        this.linked.add(id, term);
        this.profileOf(id).parents.forEach((parent) => this.parentsOfLinked.add(parent, term));
      }
    }
  }

  /** Returns the features of each link that these words may have. */
  featuresFor(words: string): (link: Link, isExact: boolean) => Features {
    const term = words.toLowerCase();
    const stems = this.resources.labelSearch.stemsOf(words);
    return (link, isExact) => {
      const ids = linkedIds({ link });
      return [
        ...this.documentFeatures(ids, term, isExact),
        ...this.labelFeatures(ids, stems),
        ...this.usageFeatures(link, stems),
        ['several', Number(ids.length > 1)],
      ];
    };
  }

  private documentFeatures(ids: string[], term: string, isExact: boolean): Features {
    const { linked, parentsOfLinked } = this;
    const parents = ids.flatMap((id) => this.profileOf(id).parents);
    const isElsewhere = ids.length > 0 && ids.every((id) => linked.hasOtherThan(id, term));
    return [
      [isExact ? 'elsewhere' : 'elsewhere, inexact', Number(isElsewhere)],
      ['child elsewhere', Number(ids.some((id) => parentsOfLinked.hasOtherThan(id, term)))],
      ['parent elsewhere', Number(parents.some((id) => linked.hasOtherThan(id, term)))],
      ['sibling elsewhere', Number(parents.some((id) => parentsOfLinked.hasOtherThan(id, term)))],
    ];
  }

  private labelFeatures(ids: string[], stems: string[]): Features {
    const profiles = ids.map(this.profileOf);
    const name = profiles.flatMap(({ nameStems }) => nameStems);
    const isInLabels = (stem: string) => profiles.some(({ labelStems }) => labelStems.has(stem));
    return [
      ['name in text', this.shareOf(name, (stem) => this.stems.has(stem))],
      ['name in words', this.shareOf(name, (stem) => stems.includes(stem))],
      ['words in labels', this.shareOf(stems, isInLabels)],
      ['all words in labels', Number(stems.every(isInLabels))],
    ];
  }

  /** The share of the stems that pass a test, in which rare stems count more. */
  private shareOf(stems: string[], test: (stem: string) => boolean): number {
    const { frequencyOf } = this.resources.labelSearch;
    const weigh = (some: string[]) =>
      sum(some.map((stem) => 1 / Math.log(3 + frequencyOf(stem).anywhere)));
    return stems.length > 0 ? weigh(stems.filter(test)) / weigh(stems) : 0;
  }

  private usageFeatures(link: Link, stems: string[]): Features {
    const uses = this.resources.memory.usesOf(link);
    if (uses === 0) {
      return [];
    }
    return [
      ['used', 1],
      ['uses', Math.log1p(uses) / 3],
      ...stems.map((stem): Features[number] => [`${stem} means ${linkName(link)}`, 1]),
    ];
  }
}
