// A system may give only the ids of each document's concepts. It is then compared by document.
import { linkTo } from '../model/mention';
import type { Pair } from './align';
import { Annotation, comparePlaces, linkKeyOf } from './annotations';
import type { PreparedMentions } from './prepare';

export function isDocumentLevel({ givesIdsAlone }: PreparedMentions): boolean {
  return givesIdsAlone;
}

/**
 * Returns one pair for each concept of each document, so the outcomes are the counts of
 * `entity_match`. A concept of the gold is shown at its first mention.
 */
export function alignByDocument(sides: PreparedMentions): Pair[] {
  const [gold, system] = [sides.gold, sides.misplaced].map(firstOfEachConcept);
  const ofGold = Array.from(gold, ([key, subject]): Pair => {
    const found = system.get(key);
    return { outcome: found ? 'correct link' : 'missing', gold: subject, system: found, subject };
  });
  const extras = [...system]
    .filter(([key]) => !gold.has(key))
    .map(([, subject]): Pair => ({ outcome: 'extra', system: subject, subject }));
  return [...ofGold, ...extras].sort((a, b) => comparePlaces(a.subject, b.subject));
}

function firstOfEachConcept(annotations: Annotation[]): Map<string, Annotation> {
  const firsts = new Map<string, Annotation>();
  for (const annotation of annotations) {
    const { mention, document, ids } = annotation;
    for (const id of ids.filter((each) => !firsts.has(`${document.id}\n${each}`))) {
      const part = { ids: [id], linkKey: linkKeyOf([id]) };
      firsts.set(
        `${document.id}\n${id}`,
        ids.length === 1
          ? annotation
          : new Annotation({ ...mention, link: linkTo(id) }, document, part),
      );
    }
  }
  return firsts;
}
