/** Entities in RDF/XML abbreviate IRIs, which are never this long. */
const MAX_ENTITY_LENGTH = 1000;
const MAX_ENTITIES = 10_000;

const DECLARATION = /<!ENTITY\s+(%\s+)?(\S+)\s+(?:"([^"]*)"|'([^']*)'|SYSTEM|PUBLIC)/g;

/** Parses and expands a DOCTYPE's entities. Throws if they are external, too long or too many. */
export function readEntities(doctype: string): Map<string, string> {
  const entities = new Map([['amp', '&']]);
  for (const match of doctype.replace(/<!--.*?(?:-->|$)/gs, '').matchAll(DECLARATION)) {
    const [, isParameter, name, doubleQuoted, singleQuoted] = match as (string | undefined)[];
    const written = doubleQuoted ?? singleQuoted;
    if (written === undefined) {
      throw new Error(`the entity "${name}" is in another file, and those are never loaded`);
    }
    let value = '';
    for (const [part, inner] of written.matchAll(/&([^&;\s]+);|&|[^&]+/g)) {
      value += entities.get(inner) ?? part;
      if (value.length > MAX_ENTITY_LENGTH) {
        throw new Error(`the entity "${name}" expands to over ${MAX_ENTITY_LENGTH} characters`);
      }
    }
    if (name !== undefined && !isParameter) {
      entities.set(name, value);
    }
    if (entities.size > MAX_ENTITIES) {
      throw new Error(`it declares over ${MAX_ENTITIES.toLocaleString('en')} entities`);
    }
  }
  return entities;
}

/** The total length of the expansions of all entity references in `xml`. */
export function expansionOf(xml: string, entities: ReadonlyMap<string, string>): number {
  let length = 0;
  for (const [, name] of xml.matchAll(/&([^&;\s]+);/g)) {
    length += entities.get(name)?.length ?? 0;
  }
  return length;
}
