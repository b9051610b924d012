import { counted } from '../../../util/strings';
import { stepsTo, type TreeAnalysis } from './analysis';
import type { Mark } from './treeLayout';
import { formatAmount, formatShare } from './wording';

/** In pixels. */
const WIDTH = 240;
const DISTANCE = 26;

interface Props {
  analysis: TreeAnalysis;
  mark: Mark;
  /** The point in the frame that the mark's coordinates are relative to. */
  centre: { x: number; y: number };
  frameWidth: number;
}

/** A tooltip above or below the mark, wherever there is more space, kept inside the frame. */
export function TreeTooltip({ analysis, mark, centre, frameWidth }: Props) {
  const isAbove = mark.y > 0;
  const left = centre.x + mark.x - WIDTH / 2;
  const style = {
    width: `${WIDTH}px`,
    left: `${Math.max(0, Math.min(frameWidth - WIDTH, left))}px`,
    top: `${centre.y + mark.y + (isAbove ? -DISTANCE : DISTANCE)}px`,
    translate: isAbove ? '0 -100%' : '0',
  };
  return (
    <div class="analysis-tooltip" role="tooltip" style={style}>
      <NodeDetails analysis={analysis} node={mark.node} />
    </div>
  );
}

function NodeDetails({ analysis, node }: { analysis: TreeAnalysis; node: number }) {
  const { nodes, noun, title, format } = analysis;
  const { value, weight, rows } = nodes[node];
  const conditions =
    node === 0 ? [`All ${noun}s`] : stepsTo(nodes, node).map((step) => nodes[step].label);
  return (
    <>
      {conditions.map((condition, index) => (
        <p key={index}>
          {index > 0 && <small>and </small>}
          {condition}
        </p>
      ))}
      <dl>
        <dt>{title}</dt>
        <dd>{format(value)}</dd>
        <dt>Size</dt>
        <dd>{counted(rows.length, noun)}</dd>
        <dt>Weight</dt>
        <dd>
          {formatAmount(weight)} ({formatShare(weight / nodes[0].weight)})
        </dd>
      </dl>
    </>
  );
}
