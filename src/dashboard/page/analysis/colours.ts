import type { TreeNode } from '../../../evaluate/clusters/tree';

/** Percentages of the theme colour. Text is still readable on the strongest tint. */
const TINTS = { weakest: 5, strongest: 50 };

export interface ColourScale {
  low: number;
  high: number;
  colourOf: (value: number) => string;
}

/** Returns a colour scale on which redder is worse. Negative values are blue. */
export function colourScaleOf(nodes: TreeNode[]): ColourScale {
  const values = nodes.map(({ value }) => value);
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const neutral = Math.max(0, low);
  const reach = Math.max(high - neutral, neutral - low) || 1;
  function colourOf(value: number) {
    const strength = Math.abs(value - neutral) / reach;
    const tint = TINTS.weakest + strength * (TINTS.strongest - TINTS.weakest);
    const colour = value < 0 ? '--vscode-charts-blue' : '--vscode-charts-red';
    return `color-mix(in srgb, var(${colour}) ${tint.toFixed(1)}%, var(--vscode-editor-background))`;
  }
  return { low, high, colourOf };
}
