import assert from 'node:assert/strict';
import type { Span } from '../../src/text/span';

export interface Concept {
  id: string;
  name: string;
}

export interface Gold extends Span {
  concepts: Concept[];
}

export interface Abstract {
  file: string;
  text: string;
  gold: Gold[];
}

/** MEDIC's lines are "id|other ids||name|synonyms". A concept's own id wins over another's alias. */
export function readConcepts(medic: string) {
  const entries = medic.split(/\r?\n/).map((line) => {
    const [ids, labels = ''] = line.split('||');
    return { ids: ids.split('|'), name: labels.split('|')[0] };
  });
  return (written: string) => {
    const id = written.trim().replace(/^\w+:/, '');
    const entry =
      entries.find(({ ids }) => ids[0] === id) ?? entries.find(({ ids }) => ids.includes(id));
    assert.ok(entry, `MEDIC has no concept ${id}`);
    return { id: entry.ids[0], name: entry.name };
  };
}

export function readAbstract(block: string, conceptOf: ReturnType<typeof readConcepts>): Abstract {
  const [title, body, ...mentions] = block.split(/\r?\n/);
  const gold = mentions.map((line) => {
    const [, start, end, , , ids] = line.split('\t');
    return { start: Number(start), end: Number(end), concepts: ids.split(/[|+]/).map(conceptOf) };
  });
  const text = [title, body].map((line) => line.replace(/^\d+\|[ta]\|/, '')).join('\n');
  return { file: `${title.split('|')[0]}.txt`, text, gold };
}
