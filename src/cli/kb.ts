import type { SourceSummary } from '../kb/source';
import { loadVocabulary } from '../project/vocabulary';
import { counted } from '../text/strings';
import { EXIT, parseOptions, type Command } from './command';
import { vocabularySettings } from './options';

export const kbCommand: Command = {
  name: 'kb',
  summary: 'Load knowledge bases and say what they hold',
  usage: 'FILE... [--json]',
  help: ['--json           print JSON'],

  async run(args, context) {
    const { values, positionals } = parseOptions(args, { json: { type: 'boolean' } });
    const settings = await vocabularySettings(positionals, context);
    const { summary } = (await loadVocabulary(settings, context)).knowledgeBase;
    const lines = values.json ? [JSON.stringify(summary, null, 2)] : summary.sources.map(describe);
    process.stdout.write(`${lines.join('\n')}\n`);
    return EXIT.done;
  },
};

function describe({
  path,
  format,
  concepts,
  labels,
  obsolete,
  unlabelled,
  skipped,
}: SourceSummary) {
  const parts = [
    counted(concepts, 'concept'),
    counted(labels, 'label'),
    obsolete > 0 && counted(obsolete, 'obsolete concept'),
    unlabelled > 0 && `${counted(unlabelled, 'concept')} without a label`,
    skipped > 0 && `${counted(skipped, 'record')} skipped`,
  ];
  return `${path} (${format}): ${parts.filter(Boolean).join(', ')}`;
}
