import { ConceptWriter, type ConceptJson } from '../kb/conceptJson';
import type { KnowledgeBase } from '../kb/knowledgeBase';
import { IdRegister } from '../workspace/vocabulary/idRegister';
import { loadVocabulary } from '../workspace/vocabulary/vocabulary';
import { EXIT, parseOptions, UsageError, type Command } from './command';
import { vocabularySettings } from './options';
import { printPart } from './stdout';

export const conceptsCommand: Command = {
  name: 'concepts',
  summary: "Print concepts with their edges, as semix's concept JSON",
  usage: '[ID...] [--kb FILE]... [--register FILE]',
  help: [
    '--kb FILE        a knowledge base or a referent.json; the default is ./referent.json',
    "--register FILE  keep the concepts' numbers in this file, so that they never change",
  ],

  async run(args, context) {
    const { values, positionals: ids } = parseOptions(args, {
      kb: { type: 'string', multiple: true },
      register: { type: 'string' },
    });
    const settings = await vocabularySettings(values.kb ?? [], context);
    const { knowledgeBase } = await loadVocabulary(settings, context);
    const number = (register: IdRegister) => {
      const writer = new ConceptWriter(knowledgeBase, register.numberOf);
      // This numbers the ambiguous concepts too, so that no number is printed before it is stored.
      const ambiguous = [...writer.ambiguous()];
      const chosen = ids.flatMap((id) => lookUp(id, knowledgeBase, writer, ambiguous));
      return { writer, ambiguous, chosen };
    };
    const { writer, ambiguous, chosen } =
      values.register === undefined
        ? number(new IdRegister())
        : await IdRegister.using(values.register, number);
    for (const concepts of ids.length > 0 ? [chosen] : [writer.current(), ambiguous]) {
      for (const concept of concepts) {
        await printPart(`${JSON.stringify(concept)}\n`);
      }
    }
    return EXIT.done;
  },
};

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
