// Reads a CAS from UIMA's JSON, version 0.4, or from the legacy JSON of UIMA 2.
import { firstName, isObject, listOf, type Fields } from '../common/fields';
import type { JsonRecord } from '../jsonRecords';
import type { Unit } from '../offsetConventions';
import type { Cas, Structure } from './cas';

export const CAS_KEYS = ['%FEATURE_STRUCTURES', '%TYPES', '%VIEWS', '_views', '_context'];

const UNITS: Record<string, Unit | undefined> = { '8': 'bytes', '32': 'codePoints' };

export function casOfJson(record: JsonRecord): Cas {
  const root = objectOf(record.value);
  return '_views' in root ? legacyCas(root, record) : currentCas(root, record);
}

function currentCas(root: Fields, record: JsonRecord): Cas {
  const listed = root['%FEATURE_STRUCTURES'];
  const references = new Set<string>();
  // The structures are a list, or an object with their ids as keys.
  const structures = Object.entries(isObject(listed) ? listed : listOf(listed)).map(
    ([key, value]) => {
      const fields = objectOf(value);
      const type = firstName(fields['%TYPE']) ?? '';
      for (const name of Object.keys(fields).filter((each) => each.startsWith('@'))) {
        references.add(`${type} ${name.slice(1)}`);
      }
      const line = record.lineAt('%FEATURE_STRUCTURES', isObject(listed) ? key : Number(key));
      return toStructure(firstName(fields['%ID']) ?? key, type, line, fields);
    },
  );
  const views = Object.values(objectOf(root['%VIEWS'])).map(objectOf);
  const encoding = firstName(objectOf(root['%HEADER'])['%OFFSET_ENCODING']) ?? '';
  return {
    structures,
    members: new Map(
      views.map((view) => [firstName(view['%SOFA']) ?? '', new Set(valuesOf(view['%MEMBERS']))]),
    ),
    unit: UNITS[encoding.replace(/\D/g, '')] ?? 'utf16',
    isReference: (type, feature) => references.has(`${type} ${feature}`),
  };
}

/** A view lists its structures by short type name. Those that others refer to are listed apart. */
function legacyCas(root: Fields, record: JsonRecord): Cas {
  const types = objectOf(objectOf(root._context)._types);
  const fullName = (short: string) => firstName(objectOf(types[short])._id) ?? short;
  const structures = Object.entries(objectOf(root._referenced_fss)).map(([id, value]) => {
    const fields = objectOf(value);
    const type = fullName(firstName(fields._type) ?? '');
    return toStructure(id, type, record.lineAt('_referenced_fss', id), fields);
  });
  for (const [view, byType] of Object.entries(objectOf(root._views))) {
    for (const [short, items] of Object.entries(objectOf(byType))) {
      for (const [index, item] of listOf(items).entries()) {
        if (isObject(item)) {
          const line = record.lineAt('_views', view, short, index);
          structures.push(toStructure(`${short}-${index + 1}`, fullName(short), line, item));
        }
      }
    }
  }
  return { structures, members: new Map(), unit: 'utf16' };
}

/** "@" marks a reference, "#" a number that JSON cannot write, and "%" or "_" UIMA's own keys. */
function toStructure(id: string, type: string, line: number, fields: Fields): Structure {
  const entries = Object.entries(fields)
    .filter(([key]) => key === '%ELEMENTS' || !/^(%|_type$)/.test(key))
    .map(([key, value]): [string, string[]] => [
      key === '%ELEMENTS' ? 'elements' : key.replace(/^[@#^]/, ''),
      valuesOf(value),
    ]);
  return { id, type, line, features: new Map(entries.filter(([, values]) => values.length > 0)) };
}

function valuesOf(value: unknown): string[] {
  return [value]
    .flat()
    .flatMap((each) => (typeof each === 'boolean' ? String(each) : (firstName(each) ?? [])));
}

function objectOf(value: unknown): Fields {
  return isObject(value) ? value : {};
}
