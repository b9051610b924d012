// Run as a process of its own: reopens a knowledge base as the editor does, and prints its number of labels.
import { readFileSync } from 'node:fs';
import { reopenForEditor } from '../../../src/workspace/vocabulary/vocabularyCache';
import type { Plan } from './use';

const { settings } = JSON.parse(readFileSync(process.argv[2], 'utf8')) as Plan;
void reopenForEditor(settings, () => undefined).then((vocabulary) =>
  console.log(vocabulary?.knowledgeBase.summary.labels),
);
