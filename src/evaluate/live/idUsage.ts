// Which ids are the same depends on all the ids in use: D1 is MESH:D1 only while no other prefix can
// be meant. `rulesFor` works that out, and is too slow to run on all ids after each fix.
import { canonicalId, rulesFor, type IdRules } from '../../kb/idRules';
import { idKey, splitId } from '../../kb/ids';
import { leadingLetters, type Linked } from '../../kb/idUses';
import { linkedIds } from '../../model/mention';
import { documentsOf, type Corpus } from '../corpus';
import { PairCounts, type Sign } from './pairCounts';

/** How ids are compared at one moment. */
export interface IdForms<Rules extends IdRules> {
  rules: Rules;
  /** Makes an id canonical. */
  formOf: (id: string) => string;
  /** Each id's form before `sameAs` is applied. It has all ids in use, once changes are followed. */
  ownForms: Map<string, string>;
}

/** Counts the ids of the gold and one system, and follows the rules for comparing them. */
export class IdUsage {
  private readonly classesById = new PairCounts<string | undefined>();
  /** The ids that have appeared, vanished, or gained or lost a class since the rules were made. */
  private readonly changed = new Set<string>();
  private readonly index = {
    /** Only ids of one family can stand for each other. */
    byFamily: new PairCounts<string>(),
    /** Any one id of a kind shows that its prefix is in use for such ids. */
    byKind: new PairCounts<string>(),
  };
  private isFollowing = false;
  private haveKindsChanged = false;

  /** The ids in use, as they are written. */
  get ids(): Iterable<string> {
    return this.classesById.keys();
  }

  count(corpus: Corpus, sign: Sign): void {
    for (const { mentions } of documentsOf(corpus)) {
      for (const mention of mentions) {
        for (const id of linkedIds(mention)) {
          if (this.classesById.add(id, mention.className, sign) && this.isFollowing) {
            this.changed.add(id);
            this.addToIndex(id, mention.className, sign);
          }
        }
      }
    }
  }

  /** Must be called before the first change is counted. The first scores need not wait for it. */
  followChanges({ formOf }: IdForms<IdRules>): void {
    if (!this.isFollowing) {
      this.isFollowing = true;
      for (const id of this.ids) {
        formOf(id);
        this.classesById.valuesOf(id).forEach((className) => this.addToIndex(id, className, 1));
      }
      this.haveKindsChanged = false;
    }
  }

  allForms<Rules extends IdRules>(given: Rules): IdForms<Rules> {
    return formsUnder(rulesFor(given, this.linksOf(this.ids)), new Map());
  }

  /**
   * Returns the forms after the changes so far, and the ids whose form they alter. `declared` are the
   * ids whose `sameAs` may have changed.
   */
  nextForms<Rules extends IdRules>(given: Rules, last: IdForms<Rules>, declared: string[]) {
    const changed = [...this.changed, ...declared];
    const needsAll = this.haveKindsChanged;
    this.changed.clear();
    this.haveKindsChanged = false;
    if (changed.length === 0) {
      return { forms: last, renamed: [] };
    }
    const { forms, touched } = (!needsAll && this.revisedForms(given, last, changed)) || {
      forms: this.allForms(given),
      touched: [...this.ids],
    };
    const candidates = [...sharingForms(touched, [last, forms])];
    return { forms, renamed: candidates.filter((id) => last.formOf(id) !== forms.formOf(id)) };
  }

  /** Works out the rules for the changed ids' families alone, if that is enough. */
  private revisedForms<Rules extends IdRules>(
    given: Rules,
    last: IdForms<Rules>,
    changed: string[],
  ) {
    const { byFamily, byKind } = this.index;
    const kinds = [...byKind.keys()];
    // Whether an address counts as a prefix of its own differs from id to id.
    if (kinds.some((kind) => kind.startsWith(ADDRESS))) {
      return undefined;
    }
    const samples = kinds.map((kind) => byKind.valuesOf(kind)[0]);
    const families = new Set(
      [...changed, ...samples, ...(given.sameAs?.keys() ?? [])].map(familyOf),
    );
    const ids = [...families].flatMap((family) => byFamily.valuesOf(family));
    const rules = rulesFor(given, this.linksOf(ids));
    const touched = [...ids, ...changed];
    const keys = [...touched.map(idKey), ...(rules.forms?.keys() ?? [])];
    // Declaring two ids the same leaves their own forms alone, and the maps are slow to copy.
    if (keys.every((key) => rules.forms?.get(key) === last.rules.forms?.get(key))) {
      return { forms: formsUnder({ ...rules, forms: last.rules.forms }, last.ownForms), touched };
    }
    const [forms, ownForms] = [new Map(last.rules.forms), new Map(last.ownForms)];
    for (const id of touched) {
      forms.delete(idKey(id));
      ownForms.delete(id);
    }
    rules.forms?.forEach((form, key) => forms.set(key, form));
    return { forms: formsUnder({ ...rules, forms }, ownForms), touched };
  }

  private addToIndex(id: string, className: string | undefined, sign: Sign): void {
    const { byFamily, byKind } = this.index;
    byFamily.add(familyOf(id), id, sign);
    const { namespace, local, isUrl } = splitId(id);
    const letters = namespace === '' ? undefined : leadingLetters(local);
    if (letters !== undefined) {
      const kind = `${isUrl ? ADDRESS : ''}${namespace} ${letters} ${className}`;
      const wasInUse = byKind.has(kind);
      byKind.add(kind, id, sign);
      this.haveKindsChanged ||= wasInUse !== byKind.has(kind);
    }
  }

  private *linksOf(ids: Iterable<string>): Iterable<Linked> {
    for (const id of ids) {
      for (const className of this.classesById.valuesOf(id)) {
        yield { link: { kind: 'concepts', ids: [id] }, className };
      }
    }
  }
}

const ADDRESS = '\0';

/** The last word of an id, which is the same in GO:0001, GO_0001 and 0001. */
function familyOf(id: string): string {
  const words = splitId(id)
    .local.toLowerCase()
    .match(/[\p{L}\p{N}]+/gu);
  return words?.at(-1) ?? '';
}

function formsUnder<Rules extends IdRules>(
  rules: Rules,
  ownForms: Map<string, string>,
): IdForms<Rules> {
  const undeclared = { ...rules, sameAs: undefined };
  function formOf(id: string): string {
    let own = ownForms.get(id);
    if (own === undefined) {
      ownForms.set(id, (own = canonicalId(id, undeclared)));
    }
    return rules.sameAs?.get(own) ?? own;
  }
  return { rules, formOf, ownForms };
}

/** Returns the ids that are the same as one of `some`, before or after a change. */
export function sharingForms(some: string[], versions: IdForms<IdRules>[]): Set<string> {
  const found = new Set(some);
  for (const { formOf, ownForms, rules } of some.length > 0 ? new Set(versions) : []) {
    const forms = new Set(some.map(formOf));
    rules.sameAs?.forEach((leader, own) => forms.has(leader) && forms.add(own));
    ownForms.forEach((own, id) => forms.has(own) && found.add(id));
  }
  return found;
}
