// MeSH gives its hierarchy as tree numbers: C04.557 is under C04, which is in the category C.
import { createConcept, type Concept } from '../../concept';

/** No file of MeSH has records for these. */
const CATEGORIES: Record<string, string | undefined> = {
  A: 'Anatomy',
  B: 'Organisms',
  C: 'Diseases',
  D: 'Chemicals and Drugs',
  E: 'Analytical, Diagnostic and Therapeutic Techniques, and Equipment',
  F: 'Psychiatry and Psychology',
  G: 'Phenomena and Processes',
  H: 'Disciplines and Occupations',
  I: 'Anthropology, Education, Sociology, and Social Phenomena',
  J: 'Technology, Industry, and Agriculture',
  K: 'Humanities',
  L: 'Information Science',
  M: 'Named Groups',
  N: 'Health Care',
  V: 'Publication Characteristics',
  Z: 'Geographicals',
};

/** Without it, the tree number C04 would be taken for the code C04 of ICD-10. */
const PREFIX = 'MESH:';

/** A tree number and those above it, from itself up to the category. */
export function withAncestors(treeNumber: string): string[] {
  const steps = treeNumber.split('.');
  const numbers = steps.map((_, index) => steps.slice(0, steps.length - index).join('.'));
  return [...numbers, treeNumber.charAt(0)];
}

export class Tree {
  private readonly descriptors = new Map<string, string>();

  add(id: string, treeNumbers: string[]): void {
    treeNumbers.forEach((number) => this.descriptors.set(number, id));
  }

  /**
   * Yields each descriptor's parents, and its tree numbers as further ids, so that they can name a
   * branch. The categories have no labels, and so are never suggested.
   */
  *additions(): Generator<Concept> {
    const categories = new Set<string>();
    for (const [number, id] of this.descriptors) {
      // An excerpt may lack the descriptor right above.
      const above = withAncestors(number).map((each) => this.descriptors.get(each) ?? id);
      const parent = above.find((other) => other !== id);
      if (parent === undefined) {
        categories.add(number.charAt(0));
      }
      const parents = [parent ?? PREFIX + number.charAt(0)];
      yield createConcept(id, { parents, alternativeIds: [PREFIX + number] });
    }
    for (const letter of categories) {
      yield createConcept(PREFIX + letter, { name: CATEGORIES[letter] ?? '' });
    }
  }
}
