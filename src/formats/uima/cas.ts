// A UIMA CAS as its XMI and JSON forms share it: a flat list of typed structures with features.
import type { Unit } from '../offsetConventions';

export interface Structure {
  id: string;
  /** The full name, such as webanno.custom.Gene. */
  type: string;
  line: number;
  /** Each feature's values. A feature that refers to other structures has their ids. */
  features: Map<string, string[]>;
}

export interface Cas {
  structures: Structure[];
  /** The ids of each view's structures, by the id of its text. */
  members: Map<string, Set<string>>;
  unit: Unit;
  /** Whether a feature of a type refers to other structures. XMI does not say. */
  isReference?: (type: string, feature: string) => boolean;
}

export function featureOf(structure: Structure | undefined, name: string): string | undefined {
  return structure?.features.get(name)?.[0];
}
