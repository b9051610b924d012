// Reads a CAS from XMI. The type system file is not needed.
import type { Input } from '../../io/input';
import { readXmlRecords, rootAttributes, type XmlElement } from '../../io/xml';
import { addTo } from '../../util/collections';
import { featureOf, type Cas, type Structure } from './cas';

export async function readXmi(input: Input): Promise<Cas> {
  const namespaces = rootAttributes(input.head);
  const cas: Cas = { structures: [], members: new Map(), unit: 'utf16' };
  for await (const element of readXmlRecords(input)) {
    const structure = toStructure(element, namespaces);
    if (structure.type === 'uima.cas.View') {
      const members = featureOf(structure, 'members')?.split(/\s+/);
      cas.members.set(featureOf(structure, 'sofa') ?? '', new Set(members));
    } else {
      cas.structures.push(structure);
    }
  }
  return cas;
}

function toStructure(element: XmlElement, namespaces: XmlElement['attributes']): Structure {
  const { attributes, children, line } = element;
  const features = new Map<string, string[]>();
  for (const [name, value] of Object.entries(attributes)) {
    if (value && !/^(xmi:|xmlns)/.test(name)) {
      features.set(name, [value]);
    }
  }
  // A feature with several strings has an element for each.
  for (const { name, text } of children.filter((child) => child.text !== '')) {
    addTo(features, name, text);
  }
  return { id: attributes['xmi:id'] ?? '', type: typeOf(element, namespaces), line, features };
}

/** The namespace http:///webanno/custom.ecore stands for the package webanno.custom. */
function typeOf({ name, attributes }: XmlElement, namespaces: XmlElement['attributes']): string {
  const colon = name.indexOf(':');
  const key = colon < 0 ? 'xmlns' : `xmlns:${name.slice(0, colon)}`;
  const path = /^http:\/\/\/(.+)\.ecore$/.exec(attributes[key] ?? namespaces[key] ?? '')?.[1];
  const local = name.slice(colon + 1);
  return path === undefined || path === 'uima/noNamespace'
    ? local
    : `${path.replaceAll('/', '.')}.${local}`;
}
