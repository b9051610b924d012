import { counted } from '../text/strings';
import { type Evaluation, OUTCOMES, type SystemReport } from './report';

/** The scores as aligned columns, for a terminal. */
export function formatReport({ gold, systems, knowledgeBases }: Evaluation): string {
  const size = `${counted(gold.mentions, 'mention')} in ${counted(gold.documents, 'document')}`;
  const ids =
    knowledgeBases.length > 0 ? `Ids compared through ${knowledgeBases.join(', ')}\n` : '';
  return [`Gold: ${gold.name}, ${size}\n${ids}`, ...systems.map(formatSystem)].join('\n');
}

function formatSystem({ name, mentions, documents, measures, outcomes }: SystemReport): string {
  const scores = Object.entries(measures).map(([measure, score]) => [
    measure,
    ...[score.precision, score.recall, score.fscore].map((ratio) => ratio.toFixed(3)),
    ...[score.ptp, score.fp, score.fn].map(String),
  ]);
  const counts = OUTCOMES.map((outcome) => [outcome, String(outcomes[outcome])]);
  return [
    `System: ${name}, ${counted(mentions, 'mention')} in ${counted(documents, 'document')}\n`,
    columns([['measure', 'precision', 'recall', 'F1', 'tp', 'fp', 'fn'], ...scores]),
    columns([['outcome', 'spans'], ...counts]),
  ].join('\n');
}

function columns(rows: string[][]): string {
  const widths = rows[0].map((_, column) => Math.max(...rows.map((row) => row[column].length)));
  const pad = (cell: string, column: number) =>
    column === 0 ? cell.padEnd(widths[column]) : cell.padStart(widths[column]);
  return rows.map((row) => `  ${row.map(pad).join('  ')}\n`).join('');
}
