// Lets a small chat model behind llama.cpp's server choose for the linker's open terms.
import assert from 'node:assert/strict';
import path from 'node:path';
import { withLlamaServer } from './llamaServer';
import { asRow, Project } from './project';

const MODEL = 'HuggingFaceTB/SmolLM2-135M-Instruct';
const GOLD = 'ncbi-disease/NCBIdevelopset_corpus.txt';
const KNOWLEDGE_BASE = 'medic/medic_06Jul2012.txt';

interface WrittenMention {
  ids?: string[];
  meanings?: { id: string }[];
}

export async function benchChat(data: string): Promise<void> {
  const project = new Project();
  project.python('to_gguf.py', MODEL, 'model.gguf');
  await withLlamaServer(project, '--parallel 1 --ctx-size 2048', (address) =>
    measure(project, path.resolve(data), address),
  );
}

function measure(project: Project, data: string, address: string): void {
  const [gold, kb] = [GOLD, KNOWLEDGE_BASE].map((file) => path.join(data, file));
  const suggesters = [{ name: 'smollm', chat: `${address}/v1`, model: MODEL }];
  project.write('referent.json', JSON.stringify({ knowledgeBases: [{ path: kb }], suggesters }));
  const before = mentionsIn(project.referent('annotate', gold, '--kb', kb));
  const after = mentionsIn(project.referent('annotate', gold, '--trust'));
  const open = before.flatMap(({ ids, meanings = [] }, index) =>
    ids || meanings.length === 0 ? [] : { meanings, chosen: after[index].ids?.[0] },
  );
  const linked = open.filter(({ chosen }) => chosen !== undefined);
  const invented = linked.filter(
    ({ meanings, chosen }) => !meanings.some(({ id }) => id === chosen),
  );
  const first = linked.filter(({ meanings, chosen }) => meanings[0].id === chosen);
  console.log(`${MODEL} on NCBI disease's development set`);
  console.table({
    'Open terms': open.length,
    'Linked by the model': linked.length,
    'To the first candidate': first.length,
    'To an id that is no candidate': invented.length,
  });
  const [alone, withModel] = project
    .evaluate(gold, 'referent:dictionary', 'suggester:smollm')
    .map((scores) => asRow(scores.strong_link_match));
  console.table({ 'The linker alone': alone, 'With the model': withModel });
  assert.equal(invented.length, 0);
}

function mentionsIn(output: string): WrittenMention[] {
  const lines = output.trim().split('\n');
  return lines.flatMap((line) => (JSON.parse(line) as { mentions: WrittenMention[] }).mentions);
}
