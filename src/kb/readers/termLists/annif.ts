// Annif's vocabularies: a TSV of addresses, labels and notations, or a CSV with a column a language.
import type { Row } from '../../../io/table';
import { shorten } from '../../../util/strings';
import { compactIri } from '../../ids';
import { COMMON_PREFIXES } from '../../predicates';
import { Description } from '../description';
import type { KnowledgeBaseReader } from '../reader';
import { headingsOf, isIntact, rowsOf, sampleOf } from './rows';

const ADDRESS = /^<([^\s<>]+)>$/;
const LABEL_HEADING = /^label_([a-z]{2,3}(?:[-_]\w+)*)$/;
const TSV_HEADINGS = ['uri', 'label', 'notation'];
const TITLE_ROWS = 5;

export const annif: KnowledgeBaseReader = {
  name: 'annif',
  isTable: true,

  detect(head) {
    const sample = sampleOf(head);
    const firstLine = firstLineOf(sample);
    const rows = sample.filter(({ line }) => line >= firstLine);
    return headerOf(sample) !== undefined || (rows.length > 0 && rows.every(isSubject));
  },

  async *read(input, _settings, schema) {
    const sample = sampleOf(input.head);
    const [header, firstLine] = [headerOf(sample), firstLineOf(sample)];
    const headings = header ? headingsOf(header) : TSV_HEADINGS;
    const [uri, notation] = [headings.indexOf('uri'), headings.indexOf('notation')];
    const labels = [...headings.keys()].filter((column) => headings[column].startsWith('label'));
    const languages = headings.map((each) => LABEL_HEADING.exec(each)?.[1].replaceAll('_', '-'));
    let hasNotations = false;
    for await (const row of rowsOf(input)) {
      const { line, cells, isComment } = row;
      const isHeader = line < firstLine || cells[uri] === header?.cells[uri];
      if (isHeader || isComment || !isIntact(input, row, [uri, ...labels])) {
        continue;
      }
      const id = (cells.at(uri) ?? '').replace(ADDRESS, '$1');
      if (id === '' || (!id.includes(':') && !labels.some((column) => cells[column]))) {
        input.skip(line, id === '' ? 'this row has no id' : `"${shorten(id)}" has no label`);
        continue;
      }
      const description = new Description(compactIri(id), schema);
      for (const column of labels.filter((each) => cells[each])) {
        const label = { text: cells[column], language: languages[column] };
        description.add(`${COMMON_PREFIXES.skos}prefLabel`, label);
      }
      hasNotations ||= Boolean(cells[notation]);
      // Annif keeps the place of a deprecated subject, and takes away its labels.
      yield { ...description.finish(), obsolete: !description.isLabelled };
    }
    schema.unread.push(...(hasNotations ? ['notation'] : []));
  },
};

function headerOf(sample: Row[]): Row | undefined {
  return sample.slice(0, TITLE_ROWS).find((row) => {
    const headings = headingsOf(row);
    const others = headings.filter((heading) => !['uri', 'notation', ''].includes(heading));
    const areLabels = others.length > 0 && others.every((other) => LABEL_HEADING.test(other));
    return headings.includes('uri') && areLabels;
  });
}

/** The line below the header, or else below any title. */
function firstLineOf(sample: Row[]): number {
  const isTitle = ({ cells }: Row) => cells.filter(Boolean).length === 1 && !ADDRESS.test(cells[0]);
  const header = headerOf(sample);
  return header ? header.line + 1 : (sample.find((row) => !isTitle(row))?.line ?? Infinity);
}

/** Words in the third column are synonyms, and a label may be an RDF literal: those are tables. */
function isSubject({ cells: [uri, label = '', notation = '', ...rest] }: Row): boolean {
  const isNotation = /\d/.test(notation) || !/\p{Ll}/u.test(notation);
  const isLiteral = /^".*"(@[\w-]+|\^\^\S+)$/.test(label);
  return (
    ADDRESS.test(uri) && !isLiteral && isNotation && !notation.includes('|') && !rest.some(Boolean)
  );
}
