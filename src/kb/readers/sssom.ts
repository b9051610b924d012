// Mappings in SSSOM/TSV 1.0, with their metadata above the table or in a file beside it.
import { basename } from 'node:path';
import * as v from 'valibot';
import { parse } from 'yaml';
import type { Input } from '../../io/input';
import type { Row } from '../../io/table';
import { InputError, messageOf } from '../../util/problems';
import { counted } from '../../util/strings';
import { createConcept, namedLabels, type Concept } from '../concept';
import { groupExactMatches, type IdPair } from '../exactMatches';
import { compactIri, splitId } from '../ids';
import { COMMON_PREFIXES, predicateId } from '../predicates';
import type { Schema } from '../schema';
import type { KnowledgeBaseReader } from './reader';
import { headingsOf, isIntact, rowsOf, sampleOf } from './termLists/rows';

const REQUIRED = ['subject_id', 'predicate_id', 'object_id'] as const;
const SLOTS = [...REQUIRED, 'predicate_modifier', 'subject_label', 'object_label'] as const;
type Mapping = Record<(typeof SLOTS)[number], string>;

const { skos, owl } = COMMON_PREFIXES;
const EXACT = [`${skos}exactMatch`, `${owl}equivalentClass`, `${owl}sameAs`];
const NO_TERM = /^(sssom:|https:\/\/w3id\.org\/sssom\/)NoTermFound$/;

const metadataSchema = v.object({ curie_map: v.record(v.string(), v.string()) });

export const sssom: KnowledgeBaseReader = {
  name: 'sssom',
  isTable: true,
  companions: /\.sssom\.ya?ml$/,
  // The metadata may be longer than the head.
  detect: (head) =>
    /^"?# *(curie_map|mapping_set_id):/m.test(head) || sampleOf(head).some(isHeader),

  async *read(input, settings, schema) {
    const exact = new Map<string, IdPair>();
    const denied = new Set<string>();
    for await (const mapping of mappingsIn(input, schema)) {
      const { subject_id: subject, object_id: object, predicate_modifier: modifier } = mapping;
      const isExact = EXACT.includes(predicateId(mapping.predicate_id));
      const key = [subject, object].sort().join('\t');
      const holds = isExact && isTerm(subject) && isTerm(object) && modifier === '';
      if (holds) {
        exact.set(key, [subject, object]);
      } else {
        schema.leaveOut('mappings that are no exact matches');
      }
      if (isExact && modifier !== '') {
        denied.add(key);
      }
      if (!settings.onlyMappings && mapping.subject_label !== '' && isTerm(subject)) {
        yield subjectOf(mapping, holds);
      }
    }
    denied.forEach((key) => exact.delete(key));
    schema.exactMatches = [...exact.values()];
    warnOfMerges(schema.exactMatches, input);
  },
};

function isTerm(id: string): boolean {
  return id !== '' && !NO_TERM.test(id);
}

function isHeader(row: Row): boolean {
  return REQUIRED.every((slot) => headingsOf(row).includes(slot));
}

async function* mappingsIn(input: Input, schema: Schema): AsyncGenerator<Mapping> {
  const metadata: string[] = [];
  let columns: number[] | undefined;
  for await (const row of rowsOf(input)) {
    if (isHeader(row)) {
      columns = SLOTS.map((slot) => headingsOf(row).indexOf(slot));
    } else if (!columns) {
      metadata.push(...metadataIn(row));
    } else if (!row.isComment && isIntact(input, row, columns)) {
      const cells = columns.map((column, at) => [SLOTS[at], valueOf(row.cells[column])]);
      const mapping = Object.fromEntries(cells) as Mapping;
      const missing = missingSlot(mapping);
      if (missing === undefined) {
        yield mapping;
      } else {
        input.skip(row.line, `this mapping has no ${missing}`);
      }
    }
  }
  if (!columns) {
    throw new InputError(input.name, 1, `SSSOM needs a header with ${REQUIRED.join(', ')}`);
  }
  await readPrefixes(metadata.length > 0 ? metadata.join('\n') : undefined, input, schema);
}

function valueOf(cell = ''): string {
  return compactIri(cell.replace(/^<(\S+)>$/, '$1'));
}

/** A literal is mapped by its label alone. */
function missingSlot(mapping: Mapping): string | undefined {
  const { subject_label: subject, object_label: object } = mapping;
  const labels = { subject_id: subject, predicate_id: '', object_id: object };
  return REQUIRED.find((slot) => mapping[slot] === '' && labels[slot] === '');
}

/** A spreadsheet may have put the line in quotes, or cut it at its commas. */
function metadataIn({ untrimmed = [], isComment }: Row): string[] {
  const line = untrimmed.filter((cell) => cell !== '').join(',');
  return isComment ? [line] : line.startsWith('#') ? [line.slice(1)] : [];
}

/** The prefixes let a CURIE find a concept whose id is an address. */
async function readPrefixes(embedded: string | undefined, input: Input, schema: Schema) {
  const stem = basename(input.name).replace(/(\.sssom)?\.\w+(\.gz)?$/, '');
  const yaml = embedded ?? (await (await input.beside(`${stem}.sssom.yml`))?.text()) ?? '';
  try {
    const metadata: unknown = parse(yaml, { logLevel: 'error', uniqueKeys: false });
    const prefixes = v.is(metadataSchema, metadata) ? Object.entries(metadata.curie_map) : [];
    prefixes.forEach(([prefix, address]) => schema.prefixes.set(prefix, address));
  } catch (error) {
    const cause = messageOf(error).split(/ at line |\n/)[0];
    input.warn(undefined, `"curie_map" is not read, as the metadata is not valid YAML: ${cause}`);
  }
}

function subjectOf(mapping: Mapping, isExact: boolean): Concept {
  const { subject_id: id, subject_label: name, object_id: other, object_label: synonym } = mapping;
  return createConcept(id, {
    name,
    labels: namedLabels(name, isExact && synonym !== '' ? [synonym] : []),
    crossReferences: isExact ? [other] : [],
  });
}

/** Two ids of one vocabulary are seldom meant to be the same, and that would raise the scores. */
function warnOfMerges(pairs: IdPair[], input: Input): void {
  const merged = groupExactMatches(pairs).filter(
    (group) => new Set(group.map((id) => splitId(id).namespace)).size < group.length,
  );
  if (merged.length > 0) {
    const example = merged[0].slice(0, 6).join(' = ');
    const groups = counted(merged.length, 'group');
    input.warn(
      undefined,
      `exact matches join ids of one vocabulary in ${groups}, such as ${example}`,
    );
  }
}
