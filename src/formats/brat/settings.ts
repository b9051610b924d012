// Generates annotation.conf. Without it, brat offers only the types of its own example.
import type { Document } from '../../model/document';
import type { FolderSettings } from '../format';
import type { Entry } from './entries';
import { STATUS_TYPE } from './extras';
import { entriesOf } from './write';

/** The type names that annotation.conf can declare. brat still displays others. */
const DECLARABLE = /^-*\w[\w-]*$/;

const ANY_OVERLAP = '<OVERLAP>\tArg1:<ANY>, Arg2:<ANY>, <OVL-TYPE>:<ANY>';

/** For each type, its roles or values. */
type Types = Map<string, Set<string>>;

export function folderSettings(): FolderSettings {
  return new Declarations();
}

class Declarations implements FolderSettings {
  private readonly spans: Types = new Map();
  private readonly relations: Types = new Map();
  private readonly equivalences: Types = new Map();
  private readonly events: Types = new Map();
  private readonly attributes: Types = new Map();

  add(document: Document): void {
    // Ignore losses here: they are counted when the document is written.
    for (const entry of entriesOf(document, () => {})) {
      this.declare(entry);
    }
  }

  files(): Record<string, string> {
    const entities = lines(this.spans, () => []).filter((type) => !this.events.has(type));
    const sections = {
      entities,
      relations: [
        ANY_OVERLAP,
        ...lines(this.relations, (roles) => roles.slice(0, 2).map((role) => `${role}:<ANY>`)),
        ...lines(this.equivalences, () => [
          'Arg1:<ANY>, Arg2:<ANY>, <REL-TYPE>:symmetric-transitive',
        ]),
      ],
      events: lines(this.events, (roles) => roles.map((role) => `${role}*:<ANY>`)),
      attributes: lines(this.attributes, (values) =>
        values.length > 0 ? ['Arg:<ANY>', `Value:${values.join('|')}`] : ['Arg:<ANY>'],
      ),
    };
    const parts = Object.entries(sections).map(([name, all]) => [`[${name}]`, ...all, '']);
    return { 'annotation.conf': parts.flat().join('\n') };
  }

  private declare(entry: Entry): void {
    if (entry.kind === 'span') {
      note(this.spans, entry.type, []);
      return;
    }
    const { kind, type, targets, value } = entry;
    const roles = targets.flatMap(({ role }) => role ?? []);
    if (kind === 'relation') {
      note(this.relations, type, roles);
    } else if (kind === 'equivalence') {
      note(this.equivalences, type, []);
    } else if (kind === 'event') {
      // A role that is filled twice is numbered, as in Theme2.
      const names = roles.map((role) => role.replace(/(?<=\D)\d+$/, ''));
      note(this.events, type, names);
    } else if (kind === 'attribute') {
      const values = [...(type === STATUS_TYPE ? ['REVIEWED', 'NOT_SURE'] : []), value ?? ''];
      note(this.attributes, type, values);
    }
  }
}

function note(types: Types, type: string, details: string[]): void {
  if (DECLARABLE.test(type)) {
    const known = types.get(type) ?? new Set();
    // A stray space or comma would make brat ignore the whole file.
    details.filter((detail) => /^[^\s,|]+$/.test(detail)).forEach((detail) => known.add(detail));
    types.set(type, known);
  }
}

function lines(types: Types, argumentsOf: (details: string[]) => string[]): string[] {
  const all = [...types].map(([type, details]) => {
    return `${type}\t${argumentsOf([...details]).join(', ')}`.trimEnd();
  });
  return all.sort();
}
