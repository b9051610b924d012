import { searchConcepts } from '../kb/search';
import { explainHit, type SearchHit } from '../kb/searchHit';
import { loadSearchableVocabulary, type Vocabulary } from '../workspace/vocabulary/vocabulary';
import { describeKnowledgeBase } from '../workspace/vocabulary/vocabularyReport';
import { collapseSpace } from '../util/strings';
import { defineCommand, flag, single } from './command';
import { FILTER_OPTIONS, withFilters } from './filterOptions';
import { requiredSettings } from './options';
import { print, printJson } from './stdout';

const MAX_HITS = 20;

export const kbCommand = defineCommand({
  name: 'kb',
  summary: 'Say what knowledge bases hold, or search them',
  usage: '[FILE]... [options]',
  details: 'Without a FILE, the referent.json in this folder names the knowledge bases.',
  options: {
    search: single(
      '--search <TEXT>',
      'list the concepts for a name, synonym, id or URL, best first',
    ),
    conflicts: flag(
      '--conflicts',
      'list ambiguous and held-back labels, and overrides that do not fit',
    ),
    ...FILTER_OPTIONS,
    json: flag('--json', 'print JSON'),
    encoding: single('--encoding <NAME>', 'for files that are not in UTF-8, such as windows-1252'),
  },

  async run(files, flags, terminal) {
    const settings = await withFilters(await requiredSettings(files, terminal), flags);
    const knowledgeBases = settings.knowledgeBases.map((source) =>
      files.includes(source.path) ? { encoding: flags.encoding, ...source } : source,
    );
    const vocabulary = await terminal.beforeResults(() =>
      loadSearchableVocabulary({ ...settings, knowledgeBases }, terminal),
    );
    const hits =
      flags.search === undefined ? undefined : searchConcepts(vocabulary, flags.search, MAX_HITS);
    if (flags.json) {
      printJson(toJson(vocabulary, hits, flags.conflicts));
    } else if (hits) {
      print(hits.map(describeHit).join(''));
    } else {
      print(describeKnowledgeBase(vocabulary.knowledgeBase, { withConflicts: flags.conflicts }));
    }
  },
});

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
