import { searchConcepts } from '../kb/search';
import { explainHit, type SearchHit } from '../kb/searchHit';
import { loadSearchableVocabulary, type Vocabulary } from '../workspace/vocabulary/vocabulary';
import { describeKnowledgeBase } from '../workspace/vocabulary/vocabularyReport';
import { collapseSpace } from '../util/strings';
import { EXIT, parseOptions, type Command } from './command';
import { vocabularySettings } from './options';
import { print } from './stdout';

const MAX_HITS = 20;

export const kbCommand: Command = {
  name: 'kb',
  summary: 'Say what knowledge bases hold, or search them',
  usage: 'FILE... [--search TEXT] [--conflicts] [--json]',
  help: [
    '--search TEXT    list the concepts for a name, synonym, id or URL, best first',
    '--conflicts      list ambiguous and held-back labels, and overrides that do not fit',
    '--json           print JSON',
    '--encoding NAME  for files that are not in UTF-8, such as windows-1252',
  ],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, {
      search: { type: 'string' },
      conflicts: { type: 'boolean' },
      json: { type: 'boolean' },
      encoding: { type: 'string' },
    });
    const settings = await vocabularySettings(positionals, context);
    const knowledgeBases = settings.knowledgeBases.map((source) =>
      positionals.includes(source.path) ? { encoding: values.encoding, ...source } : source,
    );
    const vocabulary = await loadSearchableVocabulary({ ...settings, knowledgeBases }, context);
    const hits =
      values.search === undefined ? undefined : searchConcepts(vocabulary, values.search, MAX_HITS);
    if (values.json) {
      print(`${JSON.stringify(toJson(vocabulary, hits, values.conflicts), null, 2)}\n`);
    } else if (hits) {
      print(hits.map(describeHit).join(''));
    } else {
      print(describeKnowledgeBase(vocabulary.knowledgeBase, { withConflicts: values.conflicts }));
    }
    return EXIT.done;
  },
};

function toJson(
  { knowledgeBase }: Vocabulary,
  hits: SearchHit[] | undefined,
  withConflicts = false,
) {
  const { variants, overrides, conflicts } = knowledgeBase.compiled.curation;
  return {
    ...knowledgeBase.summary,
    variants,
    overrides,
    conflicts: withConflicts ? conflicts : undefined,
    results: hits?.map(({ concept: { id, name, definition }, kind, label }) => {
      return { id, name, definition, match: kind, label };
    }),
  };
}

function describeHit(hit: SearchHit): string {
  const cells = [hit.concept.id, hit.concept.name, explainHit(hit) ?? ''];
  return `${cells.map(collapseSpace).join('\t').trimEnd()}\n`;
}
