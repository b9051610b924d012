import { threeDecimals } from '../nelevalOutput';
import { printable } from '../columns';
import { FIGURES, type Finding } from './types';

/** Formats one system's findings for a terminal. */
export function formatFindings(findings: Finding[]): string | undefined {
  if (findings.length === 0) {
    return undefined;
  }
  const entries = findings.map((finding, index) => {
    const { summary, fscoreIfFixed, examples, advice = '' } = finding;
    const shown = examples.map(({ text, count }) => (count > 1 ? `${text} ×${count}` : text));
    const details = [shown.join('; '), advice + optionOf(finding)].filter(Boolean);
    const lines = details.map((line) => `            ${printable(line)}\n`);
    return `  ${index + 1}. ${threeDecimals(fscoreIfFixed)}  ${printable(summary)}\n${lines.join('')}`;
  });
  const figure = FIGURES[findings[0].measure];
  return `  What to fix first, with the ${figure} that each fix alone would give:\n${entries.join('')}`;
}

function optionOf({ action }: Finding): string {
  if (action?.kind !== 'rescore') {
    return action?.kind === 'showSuspects' ? ' (--causes)' : '';
  }
  const { className, minConfidence } = action.options;
  if (className !== undefined) {
    return ` (--class ${className})`;
  }
  return minConfidence === undefined
    ? ' (--ignore-prefixes)'
    : ` (--min-confidence ${minConfidence})`;
}
