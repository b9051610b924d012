// What annotators may choose: the classes and attributes that a project declares.
import { compareText } from '../util/strings';
import type { Attributes, Mention } from './mention';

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

export function isFlag({ values }: Pick<SchemeAttribute, 'values'>): boolean {
  return values.length === 2 && FLAG_VALUES.every((value) => values.includes(value));
}

type WithAttributes = Pick<Mention, 'attributes'>;

/** A mention's value: its own, or else the default. */
export function valueOf({ attributes }: WithAttributes, attribute: SchemeAttribute) {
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
  { name, default: implied }: Pick<SchemeAttribute, 'name' | 'default'>,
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
