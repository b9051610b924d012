import type { IdPair } from './exactMatches';
import {
  COMMON_PREFIXES,
  IS_A,
  isStandard,
  nameKey,
  namesOf,
  PARENT_PREDICATES,
} from './predicates';
import { DEFAULT_ROLES, LABEL_PREDICATES, type Role } from './roles';
import { TRAITS, type SourceSettings } from './settings';

type Trait = (typeof TRAITS)[number];

/** What a file declares about one of its predicates. */
interface Declaration {
  label?: string;
  aliases: string[];
  /** The predicate's superproperties. */
  parents?: string[];
  symmetric?: boolean;
  transitive?: boolean;
}

const { skos } = COMMON_PREFIXES;

/**
 * Determines the roles of one file's predicates from the standards, the file and the user's traits.
 */
export class Schema {
  readonly prefixes = new Map<string, string>();
  /** Counts of valid content that was deliberately skipped, by kind. */
  readonly leftOut = new Map<string, number>();
  /** The columns, or the predicates with literal values, that were not used. */
  readonly unread: string[] = [];
  /** For a file of mappings, the ids that it declares to be the same. */
  exactMatches?: IdPair[];
  private readonly roles = new Map<string, Role>();
  private readonly usedTraits = new Set<string>();
  private readonly declarations = new Map<string, Declaration>([
    [`${skos}related`, { aliases: [], symmetric: true }],
    [`${skos}relatedMatch`, { aliases: [], symmetric: true }],
    [`${skos}broaderTransitive`, { aliases: [], transitive: true }],
    [`${skos}narrowerTransitive`, { aliases: [], transitive: true }],
  ]);

  constructor(readonly settings: SourceSettings) {}

  /** Returns a predicate's mutable declaration, which the reader fills in. */
  declarationOf(id: string): Declaration {
    const declaration = this.declarations.get(id) ?? { aliases: [] };
    this.declarations.set(id, declaration);
    return declaration;
  }

  leaveOut(kind: string): void {
    this.leftOut.set(kind, (this.leftOut.get(kind) ?? 0) + 1);
  }

  /** Whether the id has been used as a predicate or declared a subproperty. */
  isPredicate(id: string): boolean {
    return this.roles.has(id) || this.declarations.get(id)?.parents !== undefined;
  }

  roleOf(id: string): Role {
    let role = this.roles.get(id);
    if (!role) {
      role = this.chooseRole(id);
      this.roles.set(id, role);
    }
    return role;
  }

  /**
   * The nearest superproperty that has a role. Undefined for a predicate whose role is already set
   * by a standard or by the user's traits.
   */
  ancestorWithRole(id: string): string | undefined {
    const names = this.namesOf(id);
    const hasRole = DEFAULT_ROLES.has(id) || TRAITS.some((trait) => this.has(trait, names));
    if (hasRole || isStandard(id)) {
      return undefined;
    }
    // Breadth-first search: iterating over a Set also visits the items added during the loop.
    const ancestors = new Set(this.declarations.get(id)?.parents);
    for (const ancestor of ancestors) {
      if (this.roleOf(ancestor).kind !== 'relation') {
        return ancestor;
      }
      this.declarations.get(ancestor)?.parents?.forEach((parent) => ancestors.add(parent));
    }
    return undefined;
  }

  namesOf(id: string): string[] {
    const { label, aliases = [] } = this.declarations.get(id) ?? {};
    const ids = id === IS_A ? PARENT_PREDICATES : [id, ...aliases];
    const names = ids.flatMap((each) => namesOf(each, this.prefixes));
    return label === undefined ? names : [...names, nameKey(label)];
  }

  /** Whether the user gave a trait to the predicate with these names. */
  has(trait: Trait, names: string[]): boolean {
    const given = this.settings.predicates?.[trait] ?? [];
    const matching = given.filter((name) => names.includes(nameKey(name)));
    matching.forEach((name) => this.usedTraits.add(`${trait} ${name}`));
    return matching.length > 0;
  }

  /** A warning for each trait that was given to a predicate which the file does not have. */
  unusedTraits(): string[] {
    // Ignoring a standard label predicate that never occurs is a precaution, not a misspelling.
    const standard = LABEL_PREDICATES.flatMap((id) => namesOf(id, []));
    return TRAITS.flatMap((trait) =>
      (this.settings.predicates?.[trait] ?? [])
        .filter((name) => !this.usedTraits.has(`${trait} ${name}`))
        .filter((name) => trait !== 'ignore' || !standard.includes(nameKey(name)))
        .map((name) => `"predicates.${trait}" names ${name}, which never occurs in this file`),
    );
  }

  private chooseRole(id: string): Role {
    const names = this.namesOf(id);
    const traits = new Set(TRAITS.filter((trait) => this.has(trait, names)));
    const usual = DEFAULT_ROLES.get(id) ?? { kind: 'relation' };
    if (traits.has('ignore')) {
      return { kind: 'ignored' };
    }
    if (traits.has('rule')) {
      return { kind: 'rule' };
    }
    if (traits.has('name') || traits.has('distinct') || traits.has('ambiguous')) {
      return this.labelRole(traits, usual);
    }
    // The remaining traits apply to edges, so they turn even owl:sameAs into a relation.
    const isEdge = usual.kind === 'child' || PARENT_PREDICATES.includes(id);
    return traits.size > 0 && !isEdge && usual.kind !== 'label' ? { kind: 'relation' } : usual;
  }

  private labelRole(traits: Set<Trait>, usual: Role): Role {
    const { distinct = [], ambiguous = [] } = this.settings.predicates ?? {};
    const isListed = traits.has('distinct') || traits.has('ambiguous');
    const plain = usual.kind === 'label' ? usual : ({ scope: 'exact', rank: 1 } as const);
    return {
      kind: 'label',
      ...(traits.has('name') ? { scope: 'name', rank: 0 } : plain),
      ...(traits.has('ambiguous') && { ambiguous: true }),
      // If the user lists the predicates to match and omits the name, the name is for display only.
      ...(!isListed && distinct.length + ambiguous.length > 0 && { withheld: true }),
    };
  }
}
