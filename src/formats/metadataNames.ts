// Describes preserved metadata in each format's own terms, for reports of what an export loses. A
// format that is not listed gets a generic description.
import type { Metadata } from '../model/mention';
import { shorten } from '../util/strings';
import { parseEntry } from './brat/entries';
import { isEmpty, isObject, listOf } from './common/fields';

export const RELATIONS = 'relations';

/**
 * Returns one name for each item in a value. `holders` says what has the metadata, such as
 * "mentions".
 */
type Namer = (value: unknown, holders: string) => string[];

/** For data that only records a file's formatting, and so is not reported as lost. */
const unnamed: Namer = () => [];
const once = (name: string) => () => [name];
const each = (name: string) => (value: unknown) => listOf(value).map(() => name);
const keysOf = (value: unknown) => Object.keys(isObject(value) ? value : {});
const eachKey = (kind: string) => (value: unknown, holders: string) =>
  keysOf(value).map((key) => `${kind} "${shorten(key)}" of ${holders}`);

interface Source {
  /** The format's term for keys that are not listed in `keys`. */
  fields: string;
  keys?: Record<string, Namer>;
  /** Names the unlisted keys, in place of `fields`. */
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
        // Only mentions' infons are named singly: a full article's passage has one for each author.
        holders === 'mentions'
          ? eachKey('BioC infons')(value, holders)
          : keysOf(value).map(() => `BioC infons of ${holders}`),
      fields: eachKey('BioC keys'),
    },
    others: unnamed,
  },
  brat: {
    fields: 'brat lines',
    keys: { lines: bratLines, references: bratNames },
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
  medcattrainer: {
    fields: 'MedCATtrainer fields',
    keys: { relations: each(RELATIONS) },
  },
  bigbio: { fields: 'BigBio fields', keys: { relations: each(RELATIONS) } },
  pubannotation: {
    fields: 'PubAnnotation fields',
    keys: { relations: each(RELATIONS) },
  },
  knowtator: { fields: 'Knowtator fields' },
  webAnnotation: { fields: 'Web Annotation properties' },
};

/** Whether a reader fills the namespace. Prodigy and doccano only pass on a project's own keys. */
export function isFormatNamespace(namespace: string): boolean {
  const isListed = Object.hasOwn(SOURCES, namespace) && !/^(prodigy|doccano)$/.test(namespace);
  return isListed || namespace.startsWith('referent');
}

/**
 * Returns a plural name, such as "relations", for each item of metadata that an export loses.
 * `written` lists the namespaces, or keys such as "bioc.relations", that are not lost.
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
