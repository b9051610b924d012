import * as v from 'valibot';
import { nonEmptyString, parseJsonLine } from '../../io/json';
import { createConcept, namedLabels, type Concept, type Label } from '../concept';
import { compactIri } from '../ids';
import { PARENT_PREDICATES } from '../predicates';
import type { Schema } from '../schema';
import type { KnowledgeBaseReader } from './reader';

/** The semix predicate that leads from an ambiguous concept to each of its candidates. */
export const SPLIT_URL = 'http://bitbucket.org/fflo/semix/pkg/semix/a-star';

/** The edge distance by which semix marks a label as ambiguous although it has one candidate. */
export const AMBIGUOUS_DISTANCE = -1;

const stubSchema = v.object({
  URL: nonEmptyString,
  Name: v.nullish(v.pipe(v.string(), v.trim()), ''),
});
const edgeSchema = v.object({ P: stubSchema, O: stubSchema, L: v.nullish(v.number(), 0) });
const conceptSchema = v.object({
  ...stubSchema.entries,
  Edges: v.nullish(v.array(edgeSchema), []),
});

/** Reads semix's concept JSON, which has one concept a line. */
export const semixConcepts: KnowledgeBaseReader = {
  name: 'semix',
  detect: (head) => /^\s*\{(?=.*"URL"\s*:).*"(Name|Edges)"\s*:/.test(head),

  async *read(input, _settings, schema) {
    for await (const { text, number } of input.lines()) {
      if (text.trim() === '') {
        continue;
      }
      const record = parseJsonLine(conceptSchema, text);
      if (record.fault === undefined) {
        yield* conceptsIn(record.value, schema);
      } else {
        input.skip(number, record.fault);
      }
    }
  },
};

function toConcept({ URL, Name }: v.InferOutput<typeof stubSchema>): Concept {
  return createConcept(compactIri(URL), { name: Name, labels: namedLabels(Name, []) });
}

/** Returns the concept and its neighbours. An ambiguous concept becomes a label of its members. */
function conceptsIn(record: v.InferOutput<typeof conceptSchema>, schema: Schema): Concept[] {
  const splits = record.Edges.filter(({ P }) => P.URL === SPLIT_URL);
  if (splits.length > 0) {
    return splits.map(({ O, L }) => {
      const member = toConcept(O);
      const label: Label = { text: record.Name, scope: 'exact' };
      // With a distance above 0, the name is a misspelling that was found in a text.
      if (L <= 0) {
        member.labels.push(L === AMBIGUOUS_DISTANCE ? { ...label, ambiguous: true } : label);
      }
      return member;
    });
  }
  const concept = toConcept(record);
  for (const { P, O } of record.Edges) {
    const predicate = compactIri(P.URL);
    const target = compactIri(O.URL);
    schema.declarationOf(predicate).label ??= P.Name || undefined;
    if (PARENT_PREDICATES.includes(predicate)) {
      concept.parents.push(target);
    } else {
      (concept.relations ??= []).push({ predicate, target });
    }
  }
  return [concept, ...record.Edges.map(({ O }) => toConcept(O))];
}
