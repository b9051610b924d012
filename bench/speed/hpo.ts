// `referent annotate` with the HPO beside FastHPOCR, each as a whole process with its index ready.
import { readFileSync } from 'node:fs';
import path from 'node:path';
import { installOnce } from '../../scripts/lib/tools';
import { digestOf } from '../../src/util/digest';
import { readAbstracts } from './abstracts';
import { runAnnotate, writeCorpus, type Corpus } from './annotate/corpus';
import { median, PEER_PINS, runPeer } from './measure';
import type { Benchmark, Row, Setting } from './row';

const HPO = 'hpo-gsc/hp-2017-04-13.obo.gz';
const GSC = 'hpo-gsc/GSCplus_dev.pubtator';
const ROUNDS = 5;
/** Neither side may win by finding much less than the other. */
const MAX_RATIO_OF_MENTIONS = 1.5;

/** Built on first use, and kept with the tools. */
function peerIndex(ontology: string): string {
  const script = path.join(__dirname, 'hpo', 'index_hpo.py');
  const inputs = [ontology, script, PEER_PINS].map((file) => readFileSync(file, 'latin1'));
  return installOnce(`fasthpocr-index-${digestOf(inputs.join(), 8)}`, (folder) => {
    runPeer(script, [ontology, folder]);
  });
}

async function runRound(corpus: Corpus, index: string, { data, scratch }: Setting) {
  // FastHPOCR lists nested mentions by default.
  const ours = await runAnnotate(corpus, ['--kb', path.join(data, HPO), '--nested'], scratch);
  const script = path.join(__dirname, 'hpo', 'annotate.py');
  const peer = runPeer(script, [index, corpus.file, path.join(scratch, 'fasthpocr.tsv')]);
  const counts = [ours.mentions, Number(peer.stdout)];
  if (!(Math.max(...counts) < MAX_RATIO_OF_MENTIONS * Math.min(...counts))) {
    throw new Error(`Referent found ${counts[0]} mentions, and FastHPOCR ${counts[1]}.`);
  }
  return { ours: ours.seconds, peer: peer.seconds };
}

async function timeRow(texts: string[], index: string, setting: Setting): Promise<Row> {
  const corpus = writeCorpus(texts, texts.length, setting.scratch);
  // Not counted: it fills our cache, and Python's of bytecode.
  await runRound(corpus, index, setting);
  const rounds = [];
  for (let round = 0; round < ROUNDS; round++) {
    rounds.push(await runRound(corpus, index, setting));
  }
  return {
    work: `\`annotate\` ${corpus.size.toLocaleString('en')} abstracts with the HPO`,
    unit: 's',
    ours: median(rounds.map(({ ours }) => ours)),
    peer: { name: 'FastHPOCR', value: median(rounds.map(({ peer }) => peer)) },
    budget: { atMost: 1 },
  };
}

export const benchmark: Benchmark = async (setting) => {
  const { data } = setting;
  const index = peerIndex(path.join(data, HPO));
  return [
    await timeRow([...new Set(await readAbstracts(data))], index, setting),
    await timeRow(await readAbstracts(data, [GSC]), index, setting),
  ];
};
