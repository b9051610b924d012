// What annotators may choose: the classes and attributes that a project declares.
import { editDistance } from '../text/distance';
import { compareText } from '../util/strings';
import type { Attributes, Mention, Status } from './mention';

export interface SchemeEntry {
  name: string;
  /** A key of annotation mode, spelt as VS Code does: "x" or "shift+x". Absent if none was free. */
  key?: string;
  help?: string;
}

export interface SchemeClass extends SchemeEntry {
  /** As "#rrggbb". */
  color: string;
}

export interface SchemeAttribute extends SchemeEntry {
  /** Never empty. Those of a flag are "false" and "true". */
  values: string[];
  /** The value of every mention that has no other. It is implied, and the editor does not store it. */
  default?: string;
}

export interface Scheme {
  /** If there are none, any class is allowed. */
  classes: SchemeClass[];
  /** If there are none, any attribute is allowed. */
  attributes: SchemeAttribute[];
  /** The path of the guidelines. */
  guidelines?: string;
  /** There are classes and no knowledge base, so that a class is a finished decision. */
  classesOnly: boolean;
}

export const FLAG_VALUES = ['false', 'true'];

const MAX_TYPOS = 2;
const LETTERS_PER_TYPO = 3;
/** As in "PER" for "Person". */
const MIN_PREFIX = 3;

export function isFlag({ values }: Pick<SchemeAttribute, 'values'>): boolean {
  return values.length === 2 && FLAG_VALUES.every((value) => values.includes(value));
}

type WithAttributes = Pick<Mention, 'attributes'>;
type NamedAttribute = Pick<SchemeAttribute, 'name' | 'default'>;

/** A mention's value: its own, or else the default. */
export function valueOf({ attributes }: WithAttributes, attribute: NamedAttribute) {
  const { name } = attribute;
  return attributes && Object.hasOwn(attributes, name) ? attributes[name] : attribute.default;
}

/** A mention's attributes with the defaults filled in. Compare and export these. */
export function attributesWithDefaults(mention: WithAttributes, scheme?: Scheme): Attributes {
  const defaults = (scheme?.attributes ?? []).flatMap(({ name, default: value }) =>
    value === undefined ? [] : [[name, value] as const],
  );
  return inNameOrder({ ...Object.fromEntries(defaults), ...mention.attributes }) ?? {};
}

/** Sorts by name, so that equal attributes are stored alike. Returns undefined if there are none. */
export function inNameOrder(attributes: Attributes | undefined): Attributes | undefined {
  const entries = Object.entries(attributes ?? {}).sort(([a], [b]) => compareText(a, b));
  return entries.length > 0 ? Object.fromEntries(entries) : undefined;
}

/** Sets one attribute. No value, or the default, takes it off the mention. */
export function withAttribute<Item extends WithAttributes>(
  mention: Item,
  { name, default: implied }: NamedAttribute,
  value: string | undefined,
): Item {
  const entries = Object.entries(mention.attributes ?? {}).filter(([other]) => other !== name);
  if (value !== undefined && value !== implied) {
    entries.push([name, value]);
  }
  return { ...mention, attributes: inNameOrder(Object.fromEntries(entries)) };
}

/** The value that the attribute's key sets next. Without a default, the last is followed by none. */
export function nextValue(mention: WithAttributes, attribute: SchemeAttribute): string | undefined {
  const cycle =
    attribute.default === undefined ? [...attribute.values, undefined] : attribute.values;
  return cycle[(cycle.indexOf(valueOf(mention, attribute)) + 1) % cycle.length];
}

/** A name that a mention uses. */
export type SchemeName =
  | { kind: 'class'; name: string }
  | { kind: 'attribute'; name: string }
  | { kind: 'value'; name: string; attribute: string };

/** The names that a mention uses and the scheme lacks. A rejected mention breaks no scheme. */
export function schemeViolations(
  { className, attributes = {}, status }: Pick<Mention, 'className' | 'attributes' | 'status'>,
  scheme: Scheme,
): SchemeName[] {
  const used = Object.entries(attributes).flatMap(([name, value]): SchemeName[] => [
    { kind: 'attribute', name },
    { kind: 'value', name: value, attribute: name },
  ]);
  if (className !== undefined) {
    used.unshift({ kind: 'class', name: className });
  }
  return used.filter((one) => {
    const allowed = allowedNames(one, scheme);
    return status !== 'REJECTED' && allowed.length > 0 && !allowed.includes(one.name);
  });
}

/** The names that the scheme declares in place of this one. Empty if it does not restrict them. */
export function allowedNames(used: SchemeName, { classes, attributes }: Scheme): string[] {
  return used.kind === 'value'
    ? (attributes.find(({ name }) => name === used.attribute)?.values ?? [])
    : (used.kind === 'class' ? classes : attributes).map(({ name }) => name);
}

/** The declared name that an undeclared one most likely stands for, if there is just one. */
export function nearestName(used: SchemeName, scheme: Scheme): string | undefined {
  const plain = (name: string) => name.toLowerCase().replace(/[\s_-]/g, '');
  const written = plain(used.name);
  const names = allowedNames(used, scheme);
  const limit = Math.min(MAX_TYPOS, Math.floor(written.length / LETTERS_PER_TYPO));
  const near = [
    names.filter((name) => plain(name) === written),
    names.filter((name) => written.length >= MIN_PREFIX && plain(name).startsWith(written)),
    names.filter((name) => editDistance(plain(name), written) <= limit),
  ].find(({ length }) => length > 0);
  return near?.length === 1 ? near[0] : undefined;
}

type Labelled = Pick<Mention, 'className' | 'attributes'>;

export function usesName({ className, attributes = {} }: Labelled, used: SchemeName): boolean {
  if (used.kind === 'class') {
    return className === used.name;
  }
  return used.kind === 'value'
    ? attributes[used.attribute] === used.name
    : Object.hasOwn(attributes, used.name);
}

/**
 * Renames a class, an attribute or a value in one mention. The mention itself is returned if it
 * lacks the old name, or if it has both attributes with different values.
 */
export function renamed<Item extends Labelled>(mention: Item, old: SchemeName, name: string): Item {
  if (!usesName(mention, old)) {
    return mention;
  }
  if (old.kind === 'class') {
    return { ...mention, className: name };
  }
  if (old.kind === 'value') {
    return withAttribute(mention, { name: old.attribute }, name);
  }
  const value = valueOf(mention, old);
  return (valueOf(mention, { name }) ?? value) === value
    ? withAttribute(withAttribute(mention, old, undefined), { name }, value)
    : mention;
}

/** A mention's attributes that differ from their defaults, as in "negated" or "certainty: possible". */
export function attributeLabels({ attributes = {} }: WithAttributes, scheme?: Scheme): string[] {
  const defaultOf = (name: string) => {
    const declared = scheme?.attributes.find((attribute) => attribute.name === name);
    return declared ? declared.default : 'false';
  };
  return Object.entries(attributes)
    .filter(([name, value]) => value !== defaultOf(name))
    .map(([name, value]) => (value === 'true' ? name : `${name}: ${value}`));
}

/** The status to show. With classes only, an open mention that has a class needs just a yes. */
export function shownStatus({ status, className }: Mention, scheme: Scheme | undefined): Status {
  const isProposal = scheme?.classesOnly && status === 'TO_DISAMBIGUATE' && className;
  return isProposal ? 'SELECTED' : status;
}
