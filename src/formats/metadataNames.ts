// What readers keep as metadata, in the words of the people whose corpus it came from.
import type { Metadata } from '../model/mention';
import { shorten } from '../util/strings';
import { parseEntry } from './brat/entries';
import { isEmpty, isObject, listOf } from './common/fields';

export const RELATIONS = 'relations';

/** One name for each thing in a value. `holders` says what has the metadata, such as "mentions". */
type Namer = (value: unknown, holders: string) => string[];

/** For what only records how a file was spelt or laid out. Nobody misses it in another format. */
const unnamed: Namer = () => [];
const once = (name: string) => () => [name];
const each = (name: string) => (value: unknown) => listOf(value).map(() => name);
const keysOf = (value: unknown) => Object.keys(isObject(value) ? value : {});
const eachKey = (kind: string) => (value: unknown, holders: string) =>
  keysOf(value).map((key) => `${kind} "${shorten(key)}" of ${holders}`);

interface Source {
  /** What the users of the format call a key that is not listed. */
  fields: string;
  keys?: Record<string, Namer>;
  /** For a source whose keys are all of one kind. */
  others?: Namer;
}

const SOURCES: Record<string, Source | undefined> = {
  pubtator: {
    fields: 'PubTator columns',
    keys: {
      relations: each(RELATIONS),
      cells: (cells) => (listOf(cells).some(Boolean) ? ['PubTator columns after the id'] : []),
    },
    others: unnamed,
  },
  bioc: {
    fields: 'BioC keys',
    keys: {
      relations: each(RELATIONS),
      unplaced: each('BioC annotations that mark no words'),
      infons: (value, holders) =>
        // A passage of a full article has an infon for each of its authors.
        holders === 'mentions'
          ? eachKey('BioC infons')(value, holders)
          : keysOf(value).map(() => `BioC infons of ${holders}`),
      fields: eachKey('BioC keys'),
    },
    others: unnamed,
  },
  brat: {
    fields: 'brat lines',
    keys: { lines: bratLines, references: bratNames, attributes: each('brat attributes') },
    others: unnamed,
  },
  conll: {
    fields: 'CoNLL columns',
    keys: {
      layout: unnamed,
      comments: each('comment lines'),
      cells: once('further CoNLL columns'),
    },
  },
  webanno: {
    fields: 'WebAnno features',
    keys: {
      relations: each(RELATIONS),
      features: eachKey('WebAnno features'),
      chains: each('memberships in coreference chains'),
      layer: once("names of mentions' layers"),
      id: once('ids of sentences'),
    },
    others: unnamed,
  },
  referent: {
    fields: 'Referent fields',
    keys: { distance: unnamed, crossReferences: once('cross-references of links') },
  },
  table: { fields: 'table columns' },
  tac: { fields: 'TAC fields', keys: { ids: each('ids of TAC queries') } },
  nif: { fields: 'NIF fields', keys: { properties: each('further NIF statements') } },
  kazu: { fields: 'KAZU fields', keys: { words: unnamed, spanOrder: unnamed } },
  semtext: { fields: 'SemText fields', keys: { hasNoId: unnamed } },
  elevant: {
    fields: 'ELEVANT fields',
    keys: {
      named: unnamed,
      unknown: unnamed,
      unknownCandidates: unnamed,
      others: eachKey('ELEVANT fields'),
    },
  },
  prodigy: { fields: 'Prodigy fields' },
  doccano: { fields: 'doccano fields', keys: { relations: each(RELATIONS) } },
  'label-studio': { fields: 'Label Studio fields' },
  webAnnotation: { fields: 'Web Annotation properties' },
};

/**
 * A plural for each thing in some metadata, such as "relations", for counting what an export leaves
 * out. `written` has the namespaces, or keys as in "bioc.relations", that are not left out.
 */
export function nameMetadata(
  metadata: Metadata | undefined,
  holders = 'documents and mentions',
  written: string[] = [],
): string[] {
  return Object.entries(metadata ?? {}).flatMap(([namespace, content]) => {
    if (written.includes(namespace)) {
      return [];
    }
    if (namespace === 'referent-adjudication') {
      return ['records of what each annotator said'];
    }
    const source = Object.hasOwn(SOURCES, namespace) ? SOURCES[namespace] : undefined;
    if (!source || !isObject(content)) {
      return [`metadata "${shorten(namespace)}" of ${holders}`];
    }
    return Object.entries(content)
      .filter(([key, value]) => !isEmpty(value) && !written.includes(`${namespace}.${key}`))
      .flatMap(([key, value]) => nameField(source, key, value, holders));
  });
}

function nameField(source: Source, key: string, value: unknown, holders: string): string[] {
  const { keys = {}, others, fields } = source;
  const namer = Object.hasOwn(keys, key) ? keys[key] : others;
  return namer ? namer(value, holders) : [`${fields} "${shorten(key)}" of ${holders}`];
}

function bratLines(lines: unknown): string[] {
  return listOf(lines).map((line) => {
    const entry = parseEntry(String(line));
    const kind = typeof entry === 'string' ? 'line' : entry.kind;
    return kind === 'relation' ? RELATIONS : `brat ${kind}s`;
  });
}

function bratNames(references: unknown): string[] {
  const named = listOf(references).filter((each) => isObject(each) && !isEmpty(each.name));
  return named.map(() => "concepts' names in brat normalisations");
}
