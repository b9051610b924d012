import { splitLines, type Input } from '../../io/input';
import { createConcept, namedLabels, type Concept } from '../concept';
import type { KnowledgeBaseReader } from './reader';

/** Reads the dictionary format, which has one concept a line: `id|alternative id||name|synonym`. */
export const dictionary: KnowledgeBaseReader = { name: 'dictionary', detect, read };

function detect(head: string): boolean {
  const lines = splitLines(head).filter(hasContent).slice(0, 20);
  const entries = lines.filter((line) => /^\s*[^\s|,;]+(\s*\|\s*[^\s|]+)*\s*\|\|[^|]/.test(line));
  return entries.length > 0 && entries.length >= lines.length / 2 && !isTable(lines);
}

/**
 * Detects a "|"-separated table, in which "||" is merely an empty cell. Its rows have equal width,
 * and some have no "||", several, or a trailing bar.
 */
function isTable(lines: string[]): boolean {
  const widths = new Set(lines.map((line) => line.split('|').length));
  const isOdd = (line: string) => line.split('||').length !== 2 || /(\|[^|]*){6}\|\s*$/.test(line);
  return widths.size === 1 && lines.some(isOdd);
}

function hasContent(line: string): boolean {
  return line.trim() !== '' && !line.startsWith('#');
}

async function* read(input: Input): AsyncGenerator<Concept> {
  for await (const { text, number } of input.lines()) {
    if (!hasContent(text)) {
      continue;
    }
    const cut = text.indexOf('||');
    const [id, ...alternativeIds] = splitList(text.slice(0, cut));
    const [name, ...synonyms] = splitList(text.slice(cut + 2));
    if (cut < 0) {
      input.skip(number, 'expected "||" between the ids and the names');
    } else if (id === undefined || name === undefined) {
      input.skip(number, `there is no ${id === undefined ? 'id before' : 'name after'} "||"`);
    } else {
      yield createConcept(id, { name, labels: namedLabels(name, synonyms), alternativeIds });
    }
  }
}

function splitList(text: string): string[] {
  return text
    .split('|')
    .map((part) => part.trim())
    .filter((part) => part !== '');
}
