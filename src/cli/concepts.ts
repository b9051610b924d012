import { ConceptWriter, type ConceptJson } from '../kb/conceptJson';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { IdRegister } from '../workspace/vocabulary/idRegister';
import { loadVocabulary } from '../workspace/vocabulary/vocabulary';
import { defineCommand, single, UsageError } from './command';
import { FILTER_OPTIONS, withFilters } from './filterOptions';
import { KB_OPTION, requiredSettings } from './options';
import { printPart } from './stdout';

export const conceptsCommand = defineCommand({
  name: 'concepts',
  summary: "Print concepts with their edges, as semix's concept JSON",
  usage: '[ID...] [options]',
  options: {
    kb: KB_OPTION,
    ...FILTER_OPTIONS,
    register: single(
      '--register <FILE>',
      "keep the concepts' numbers in this file, so that they never change",
    ),
  },

  async run(ids, flags, terminal) {
    const settings = await withFilters(await requiredSettings(flags.kb, terminal), flags);
    const { knowledgeBase } = await loadVocabulary(settings, terminal);
    const number = (register: IdRegister) => {
      const writer = new ConceptWriter(knowledgeBase, register.numberOf);
      // This numbers the ambiguous concepts too, so that no number is printed before it is stored.
      const ambiguous = [...writer.ambiguous()];
      const chosen = ids.flatMap((id) => lookUp(id, knowledgeBase, writer, ambiguous));
      return { writer, ambiguous, chosen };
    };
    const { writer, ambiguous, chosen } =
      flags.register === undefined
        ? number(new IdRegister())
        : await IdRegister.using(flags.register, number);
    for (const concepts of ids.length > 0 ? [chosen] : [writer.current(), ambiguous]) {
      for (const concept of concepts) {
        await printPart(`${JSON.stringify(concept)}\n`);
      }
    }
  },
});

function lookUp(
  id: string,
  knowledgeBase: KnowledgeBase,
  writer: ConceptWriter,
  ambiguous: ConceptJson[],
): ConceptJson[] {
  const index = knowledgeBase.indexOf(id);
  const found =
    index === undefined ? ambiguous.filter(({ URL }) => URL === id) : [writer.concept(index)];
  if (found.length === 0) {
    throw new UsageError(`no one concept has the id "${id}"`);
  }
  return found;
}
