// Wikidata's items, as in Wikibase's JSON format, or as wikibase-dump-filter simplifies them.
import * as v from 'valibot';
import type { Input } from '../../../io/input';
import { checkShape, parseJson } from '../../../io/json';
import { createConcept, type Concept, type Label } from '../../concept';
import type { Schema } from '../../schema';
import type { SourceSettings } from '../../settings';
import { jsonItems } from '../jsonItems';
import type { KnowledgeBaseReader } from '../reader';
import { Filter } from './filter';
import { IdTable } from './idTable';
import { asProperName, Languages } from './terms';

export const wikidata: KnowledgeBaseReader = {
  name: 'wikidata',
  detect: (head) =>
    /^\s*(\[\s*)?\{/.test(head) &&
    /"id"\s*:\s*"[QP]\d+"/.test(head) &&
    /"labels"\s*:\s*(\{|\[\s*\])/.test(head),
  filters: ['types', 'minPrior'],
  read,
};

const [INSTANCE_OF, SUBCLASS_OF] = ['P31', 'P279'];
/** Disambiguation pages, categories and templates have the names of the things that they are about. */
const WIKI_PAGES = new Set(['Q4167410', 'Q22808320', 'Q4167836', 'Q11266439']);
/** The code of a label that holds for every language without one of its own. */
const ALL_LANGUAGES = 'mul';

const text = v.union([
  v.pipe(
    v.object({ value: v.string() }),
    v.transform(({ value }) => value),
  ),
  v.string(),
]);

/** PHP writes an empty map as an empty list. */
function mapOf<Value extends v.GenericSchema>(value: Value) {
  const orEmpty = (map: unknown) => (Array.isArray(map) && map.length === 0 ? {} : (map ?? {}));
  return v.pipe(v.optional(v.unknown(), {}), v.transform(orEmpty), v.record(v.string(), value));
}

const entitySchema = v.object({
  id: v.string(),
  labels: mapOf(text),
  aliases: mapOf(v.array(text)),
  descriptions: mapOf(text),
  claims: mapOf(v.array(v.unknown())),
  sitelinks: mapOf(v.unknown()),
});
type Entity = v.InferOutput<typeof entitySchema>;

const statementSchema = v.object({
  rank: v.optional(v.string()),
  mainsnak: v.object({ datavalue: v.object({ value: v.object({ id: v.string() }) }) }),
});
const responseSchema = v.object({ entities: v.record(v.string(), v.unknown()) });

async function* read(input: Input, settings: SourceSettings, schema: Schema) {
  const types = new Filter('types', settings);
  const languages = new Languages(settings);
  const items = new IdTable('Q');
  const allParents = new Set<string>();
  for await (const entity of entitiesIn(input)) {
    const classes = targetsOf(entity, INSTANCE_OF);
    const parents = [...classes, ...targetsOf(entity, SUBCLASS_OF)];
    const prior = Object.keys(entity.sitelinks).length;
    if (!entity.id.startsWith('Q') || classes.some((id) => WIKI_PAGES.has(id))) {
      schema.leaveOut('properties, lexemes and pages of the wikis themselves');
    } else if (!types.keeps(...parents)) {
      schema.leaveOut('concepts of other types');
    } else if (prior < (settings.minPrior ?? 0)) {
      schema.leaveOut('concepts with a lower prior');
    } else {
      items.set(entity.id);
      parents.forEach((id) => allParents.add(id));
      yield { ...conceptOf(entity, languages), parents, prior };
    }
  }
  // An extract seldom has the classes of its items, which must exist to name a branch.
  yield* [...allParents].filter((id) => !items.has(id)).map((id) => createConcept(id));
  types.warnOfUnused(input);
}

async function* entitiesIn(input: Input): AsyncGenerator<Entity> {
  for await (const { json, line } of recordsIn(input)) {
    const parsed = parseJson(json);
    if (parsed.fault !== undefined) {
      input.skip(line, parsed.fault);
      continue;
    }
    // Wikidata's API and Special:EntityData wrap their entities.
    const { value } = parsed;
    for (const each of v.is(responseSchema, value) ? Object.values(value.entities) : [value]) {
      const entity = checkShape(entitySchema, each);
      if (entity.fault === undefined) {
        yield entity.value;
      } else {
        input.skip(line, entity.fault);
      }
    }
  }
}

/** The dump is an array with one entity a line. Read by lines, any cut of it is valid too. */
async function* recordsIn(input: Input): AsyncGenerator<{ json: string; line: number }> {
  if (/^\s*(\[[ \t]*[\r\n]\s*)?\{[ \t]*"/.test(input.head)) {
    for await (const { text: line, number } of input.lines()) {
      const json = line.trim().replace(/,$/, '');
      if (json !== '' && json !== '[' && json !== ']') {
        yield { json, line: number };
      }
    }
  } else {
    yield* /^\s*\[/.test(input.head)
      ? jsonItems(input, 1)
      : [{ json: await input.text(), line: 1 }];
  }
}

function targetsOf({ claims }: Entity, property: string): string[] {
  return (property in claims ? claims[property] : []).flatMap((claim) => {
    if (v.is(statementSchema, claim)) {
      return claim.rank === 'deprecated' ? [] : claim.mainsnak.datavalue.value.id;
    }
    return typeof claim === 'string' ? claim : [];
  });
}

function conceptOf(entity: Entity, languages: Languages): Concept {
  const names = inOrder(entity.labels, languages);
  const terms = [
    ...names.map(([language, written], index) => {
      return { language, written, isName: index === 0 || languages.isChosen(language) };
    }),
    ...inOrder(entity.aliases, languages).flatMap(([language, aliases]) =>
      aliases.map((written) => ({ language, written, isName: false })),
    ),
  ];
  // Most languages spell a name alike. It is kept once, as the best language has it.
  const labels = new Map<string, Label>();
  const standing = ({ language, isName }: (typeof terms)[number]) =>
    isName ? -1 : languages.rankOf(language);
  for (const { language, written, isName } of terms.sort((a, b) => standing(a) - standing(b))) {
    if (!labels.has(written)) {
      const label = languages.label(written, isName ? 'name' : 'exact', language);
      labels.set(written, asProperName(label));
    }
  }
  return createConcept(entity.id, {
    name: names.at(0)?.[1].trim() ?? '',
    labels: [...labels.values()],
    definition: inOrder(entity.descriptions, languages).at(0)?.[1],
  });
}

/** The values in the wanted languages, best first. */
function inOrder<Value>(byLanguage: Record<string, Value>, languages: Languages) {
  return Object.entries(byLanguage)
    .map(([code, value]) => [code === ALL_LANGUAGES ? undefined : code, value] as const)
    .filter(([language]) => languages.wants(language))
    .sort(([a], [b]) => languages.rankOf(a) - languages.rankOf(b));
}
