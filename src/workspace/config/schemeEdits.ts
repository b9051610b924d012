// Changes to the scheme in the text of a referent.json. Comments and layout stay as they are.
import * as jsonc from 'jsonc-parser';
import type { SchemeName } from '../../model/scheme';

function nodesAt(tree: jsonc.Node | undefined, path: string[]): jsonc.Node[] {
  if (!tree || path.length === 0) {
    return tree ? [tree] : [];
  }
  const [key, ...rest] = path;
  const members = tree.children?.map((one) => (one.type === 'property' ? one.children?.[1] : one));
  const next = key === '*' ? (members ?? []) : [jsonc.findNodeAtLocation(tree, [key])];
  return next.flatMap((node) => nodesAt(node, rest));
}

/** An entry is an object with a name, or that name alone. */
function nameOf(entry: jsonc.Node): jsonc.Node {
  return jsonc.findNodeAtLocation(entry, ['name']) ?? entry;
}

const says = (name: string) => (node: jsonc.Node) => String(node.value) === name;

function attributeNamed(tree: jsonc.Node | undefined, name: string): jsonc.Node | undefined {
  return nodesAt(tree, ['scheme', 'attributes', '*']).find((entry) => says(name)(nameOf(entry)));
}

/** The list that declares such names, and the other places that may refer to one. */
function placesOf(tree: jsonc.Node | undefined, used: SchemeName) {
  if (used.kind === 'value') {
    const attribute = attributeNamed(tree, used.attribute);
    return { list: nodesAt(attribute, ['values']).at(0), uses: nodesAt(attribute, ['default']) };
  }
  const isClass = used.kind === 'class';
  const holders = isClass ? [['knowledgeBases'], ['matching', 'patterns'], ['evaluations']] : [];
  return {
    list: nodesAt(tree, ['scheme', isClass ? 'classes' : 'attributes']).at(0),
    uses: holders.flatMap((holder) => nodesAt(tree, [...holder, '*', 'class'])),
  };
}

function parse(text: string): jsonc.Node | undefined {
  return jsonc.parseTree(text, [], { allowTrailingComma: true });
}

/**
 * Renames a class, an attribute or a value wherever the config has it. If the new name is declared
 * already, the old entry stays, since it may hold help and comments.
 */
export function renameInConfig(text: string, old: SchemeName, name: string): string {
  const { list, uses } = placesOf(parse(text), old);
  const declared = list?.children?.map(nameOf) ?? [];
  const nodes = [...(declared.some(says(name)) ? [] : declared), ...uses].filter(says(old.name));
  const content = JSON.stringify(name);
  return jsonc.applyEdits(
    text,
    nodes.map(({ offset, length }) => ({ offset, length, content })),
  );
}

/** Adds a name to the end of its list. Returns undefined if it is there, or if there is no list, as for a flag. */
export function declareInConfig(text: string, added: SchemeName): string | undefined {
  const { list } = placesOf(parse(text), added);
  const last = list?.children?.at(-1);
  if (!last || list?.children?.map(nameOf).some(says(added.name))) {
    return undefined;
  }
  const end = last.offset + last.length;
  const indent = text.slice(text.lastIndexOf('\n', last.offset) + 1, last.offset);
  const entry = JSON.stringify(added.name);
  // In a list with one entry a line, a comment after the last entry stays with it.
  const rest = /^([ \t]*,)?[ \t]*(?:\/\/.*)?(?=(\r?\n))/.exec(text.slice(end));
  if (!rest || indent.trim() !== '') {
    return `${text.slice(0, end)}, ${entry}${text.slice(end)}`;
  }
  const [remark, comma, lineBreak] = rest;
  const line = (comma ? '' : ',') + remark + lineBreak + indent + entry;
  return text.slice(0, end) + line + text.slice(end + remark.length);
}
