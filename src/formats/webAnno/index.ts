import type { Document } from '../../model/document';
import type { Input } from '../../io/input';
import { firstLines, idOfRecord, type Format } from '../format';
import { placeMentions } from '../placing';
import { annotationsOf, isSlot, relationsOf } from './annotations';
import { isGrammarLayer, mentionsOf, type MentionLayer } from './mentions';
import { FORMAT_LINE, sheetsOf, type Layer, type Sheet } from './parse';
import { joinWords, textOf, type PlacedRow } from './text';

/** As INCEpTION and WebAnno export it. Offsets count UTF-16 units, and ends are exclusive. */
export const webAnno: Format = {
  name: 'webanno',
  title: 'WebAnno TSV 3',
  detect: (head) => firstLines(head, 2).some((line) => FORMAT_LINE.test(line)),
  read,
};

async function* read(input: Input): AsyncGenerator<Document> {
  let count = 0;
  for await (const sheet of sheetsOf(input)) {
    count++;
    yield toDocument(sheet, idOfRecord(input, count), input);
  }
}

function toDocument(sheet: Sheet, id: string, input: Input): Document {
  const { text, sentences, rows } = textOf(sheet.sentences, input);
  const mentionLayers = sheet.layers.filter(holdsMentions);
  const relationLayers = sheet.layers.filter((layer) => joinsMentions(layer, mentionLayers));
  for (const layer of sheet.layers) {
    if (!mentionLayers.includes(layer) && !relationLayers.includes(layer)) {
      input.warnOnce(layer.line, `the layer ${layer.name} holds no mentions and is left out`);
    }
  }
  const relations = relationLayers.flatMap((layer) => relationsOf(layer, rows));
  const hasRelations = relations.length > 0;
  const keepsAddress = hasRelations || mentionLayers.some(({ features }) => features.some(isSlot));
  const filled = mentionLayers.map((layer) => withAnnotations(layer, rows));
  const written = mentionsOf(filled, { documentId: id, keepsAddress }, input);
  return {
    id,
    text,
    sections: [],
    sentences,
    mentions: placeMentions(text, written, { unit: 'utf16' }, input),
    metadata: hasRelations ? { webanno: { relations } } : undefined,
    source: { annotationPath: input.path },
  };
}

function holdsMentions({ kind, name }: Layer): boolean {
  return kind === 'chain' || (kind === 'span' && !isGrammarLayer(name));
}

function withAnnotations(layer: Layer, allRows: PlacedRow[]): MentionLayer {
  const { kind, name, line, features } = layer;
  return {
    kind: kind === 'chain' ? kind : 'span',
    name,
    line,
    features: features.filter((each, index) => !isSlot(each) && !isSlot(features[index - 1])),
    annotations: annotationsOf(layer, allRows).map(({ rows, ...annotation }) => ({
      ...annotation,
      span: { start: rows[0].start, end: rows[rows.length - 1].end },
      quoted: joinWords(rows),
      line: rows[0].line,
    })),
  };
}

/** A relation layer's last column names the layer that it is based on. */
function joinsMentions({ kind, features }: Layer, mentionLayers: Layer[]): boolean {
  return kind === 'relation' && mentionLayers.some(({ name }) => features.at(-1) === `BT_${name}`);
}
