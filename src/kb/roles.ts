import type { LabelScope } from './concept';
import { COMMON_PREFIXES, PARENT_PREDICATES } from './predicates';

type IdList = 'parents' | 'alternativeIds' | 'crossReferences' | 'replacedBy';

export interface LabelRole {
  kind: 'label';
  scope: LabelScope;
  rank: number;
  ambiguous?: true;
  withheld?: true;
}

/** How a predicate's values are used. Among several names or definitions, the lowest rank wins. */
export type Role =
  | LabelRole
  | { kind: 'definition'; rank: number }
  | { kind: 'ids'; list: IdList }
  | { kind: 'child' | 'obsolete' | 'rule' | 'relation' | 'ignored' };

const { rdf, rdfs, owl, skos, skosxl, oboInOwl, dc, dcterms, isothes, schema } = COMMON_PREFIXES;

/** The standard predicates to which the readers map their formats' own fields. */
export const LABEL = `${rdfs}label`;
export const COMMENT = `${rdfs}comment`;
export const TYPE = `${rdf}type`;
export const SUBPROPERTY = `${rdfs}subPropertyOf`;
export const DEFINITION = 'IAO:0000115';
export const REPLACED_BY = 'IAO:0100001';
export const DEPRECATED = `${owl}deprecated`;
export const CROSS_REFERENCE = `${oboInOwl}hasDbXref`;
export const ALTERNATIVE_ID = `${oboInOwl}hasAlternativeId`;
export const SYNONYMS = {
  exact: `${oboInOwl}hasExactSynonym`,
  narrow: `${oboInOwl}hasNarrowSynonym`,
  broad: `${oboInOwl}hasBroadSynonym`,
  related: `${oboInOwl}hasRelatedSynonym`,
};

const NCIT = 'http://ncicb.nci.nih.gov/xml/owl/EVS/Thesaurus.owl#';

const label = (scope: LabelScope, rank = 1): Role => ({ kind: 'label', scope, rank });
const inSchemaOrg = (name: string) => [schema + name, `https://schema.org/${name}`];
const ids = (list: IdList): Role => ({ kind: 'ids', list });

const ROLES: [Role, string[]][] = [
  [label('name'), [`${skos}prefLabel`, `${skosxl}prefLabel`]],
  [label('name', 2), [LABEL, ...inSchemaOrg('name')]],
  [label('exact'), [`${skos}altLabel`, `${skosxl}altLabel`, SYNONYMS.exact]],
  // "editor preferred term" and "alternative term" of the Information Artifact Ontology.
  [label('exact'), ['IAO:0000111', 'IAO:0000118', ...inSchemaOrg('alternateName')]],
  // The "IEDB alternative term" of OBI, and the preferred name and synonym of the NCI Thesaurus.
  [label('exact'), ['OBI:9991118', ...['P108', 'P90', 'FULL_SYN'].map((name) => NCIT + name)]],
  [label('narrow'), [SYNONYMS.narrow]],
  [label('broad'), [SYNONYMS.broad]],
  [label('related'), [`${skos}hiddenLabel`, `${skosxl}hiddenLabel`, SYNONYMS.related]],
  [label('related'), [`${oboInOwl}hasSynonym`]],
  [{ kind: 'definition', rank: 1 }, [`${skos}definition`, DEFINITION, `${NCIT}P97`]],
  [
    { kind: 'definition', rank: 2 },
    [
      `${skos}scopeNote`,
      `${dc}description`,
      `${dcterms}description`,
      ...inSchemaOrg('description'),
    ],
  ],
  [{ kind: 'definition', rank: 3 }, [COMMENT]],
  [ids('parents'), PARENT_PREDICATES],
  [ids('alternativeIds'), [ALTERNATIVE_ID]],
  [
    ids('crossReferences'),
    [
      CROSS_REFERENCE,
      `${skos}exactMatch`,
      `${skos}closeMatch`,
      `${owl}sameAs`,
      `${owl}equivalentClass`,
    ],
  ],
  [ids('replacedBy'), [REPLACED_BY, `${dcterms}isReplacedBy`]],
  [{ kind: 'child' }, [`${skos}narrower`]],
  [{ kind: 'obsolete' }, [DEPRECATED]],
  // These predicates organise the file and say nothing about a concept's meaning.
  [
    { kind: 'ignored' },
    [
      `${skos}inScheme`,
      `${skos}topConceptOf`,
      `${skos}hasTopConcept`,
      `${skos}member`,
      `${isothes}status`,
      `${oboInOwl}inSubset`,
      `${rdfs}isDefinedBy`,
    ],
  ],
];

/** The default roles of SKOS, OWL and OBO predicates. Any other predicate is a relation. */
export const DEFAULT_ROLES: ReadonlyMap<string, Role> = new Map(
  ROLES.flatMap(([role, predicates]) => predicates.map((id) => [id, role] as const)),
);

export const LABEL_PREDICATES = [...DEFAULT_ROLES.keys()].filter(
  (id) => DEFAULT_ROLES.get(id)?.kind === 'label',
);
