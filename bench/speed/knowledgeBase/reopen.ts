// Run as a process of its own: reopens a knowledge base as the editor does, and prints its number of labels.
import { reopenForEditor } from '../../../src/workspace/vocabulary/vocabularyCache';

void reopenForEditor({ knowledgeBases: [{ path: process.argv[2] }] }, () => undefined).then(
  (vocabulary) => console.log(vocabulary?.knowledgeBase.summary.labels),
);
