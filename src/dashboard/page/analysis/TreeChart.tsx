import { useMemo, useRef, useState } from 'preact/hooks';
import type { TreeNode } from '../../../evaluate/clusters/tree';
import { counted } from '../../../util/strings';
import { useSize } from '../hooks';
import { textMeasurer } from '../textWidth';
import { pathOf, type TreeAnalysis } from './analysis';
import type { Choices } from './choices';
import type { ColourScale } from './colours';
import { type Label, layOutTree, LINE_HEIGHT, type ChartArea } from './treeLayout';
import { TreeTooltip } from './TreeTooltip';
import { formatAmount } from './wording';

const FONT_SIZE = 12;
/** In pixels. The chart gets the window's height minus the toolbars, within these limits. */
const HEIGHT = { least: 400, most: 720, ofBars: 340 };

interface Props {
  analysis: TreeAnalysis;
  shape: Choices['shape'];
  scale: ColourScale;
  /** The node to outline, because its row in the list of groups is hovered or focused. */
  marked?: number;
}

export function TreeChart({ analysis, shape, scale, marked }: Props) {
  const { nodes } = analysis;
  const frame = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const { width } = useSize(frame);
  const [tabStop, setTabStop] = useState(0);
  const [pointed, setPointed] = useState<number>();
  const layout = useMemo(
    () => layOutTree(nodes, shape, chartAreaOf(analysis, width)),
    [analysis, shape, width],
  );
  const show = (node: number) => analysis.show(pathOf(analysis, node), nodes[node].rows);
  const outlined = layout.marks.find(({ node }) => node === (pointed ?? marked));

  function onKeyDown(event: KeyboardEvent, node: number) {
    const next = nodeAfterKey(nodes, node, event.key);
    if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault();
      show(node);
    } else if (event.key === 'Escape') {
      setPointed(undefined);
    } else if (next !== undefined) {
      event.preventDefault();
      svg.current?.querySelector<SVGElement>(`[data-node="${next}"]`)?.focus();
    }
  }

  /** Returns the centre relative to the frame, in which the chart may be centred or scrolled. */
  function centreOfChart() {
    const leftOf = (element: Element | null) => element?.getBoundingClientRect().left ?? 0;
    const offset = leftOf(svg.current) - leftOf(frame.current);
    return { x: offset + layout.width / 2, y: layout.height / 2 };
  }

  return (
    <div ref={frame} class="analysis-chart" data-shape={shape}>
      <div class="analysis-scroll">
        <svg
          ref={svg}
          role="tree"
          aria-label={`${analysis.title} by group. Enter lists the errors of a group.`}
          width={layout.width}
          height={layout.height}
          viewBox={[-layout.width / 2, -layout.height / 2, layout.width, layout.height].join(' ')}
          style={{ fontSize: `${FONT_SIZE}px` }}
          onMouseLeave={() => setPointed(undefined)}
        >
          {layout.links.map(({ path, thickness }, index) => (
            <path key={index} class="analysis-link" d={path} stroke-width={thickness} />
          ))}
          {layout.marks.map(({ node, path }) => (
            <g
              key={node}
              role="treeitem"
              aria-level={nodes[node].depth + 1}
              aria-label={describeNode(analysis, node)}
              data-node={node}
              tabindex={node === Math.min(tabStop, nodes.length - 1) ? 0 : -1}
              onClick={() => show(node)}
              onKeyDown={(event) => onKeyDown(event, node)}
              onMouseEnter={() => setPointed(node)}
              onMouseLeave={() => setPointed(undefined)}
              onFocus={() => {
                setPointed(node);
                setTabStop(node);
              }}
              onBlur={() => setPointed(undefined)}
            >
              <path d={path} style={{ fill: scale.colourOf(nodes[node].value) }} />
            </g>
          ))}
          {layout.marks.map(({ node, label }) => label && <Words key={node} {...label} />)}
          {outlined && <path class="analysis-outline" d={outlined.path} />}
        </svg>
      </div>
      {outlined && pointed !== undefined && (
        <TreeTooltip
          analysis={analysis}
          mark={outlined}
          centre={centreOfChart()}
          frameWidth={width}
        />
      )}
    </div>
  );
}

/** Returns the node that a key moves to, or undefined if it is not a navigation key. */
function nodeAfterKey(nodes: TreeNode[], node: number, key: string): number | undefined {
  const { parent, children } = nodes[node];
  return {
    ArrowUp: node - 1,
    ArrowDown: node + 1,
    ArrowLeft: parent ?? node,
    ArrowRight: children.at(0) ?? node,
    Home: 0,
    End: nodes.length - 1,
  }[key];
}

function describeNode(analysis: TreeAnalysis, node: number): string {
  const { nodes, noun, format } = analysis;
  const { value, rows } = nodes[node];
  return `${pathOf(analysis, node)}: ${format(value)}, ${counted(rows.length, noun)}`;
}

function Words({ x, y, angle, lines }: Label) {
  return (
    <text aria-hidden transform={`translate(${x} ${y}) rotate(${(angle * 180) / Math.PI})`}>
      {lines.map((line, index) => (
        <tspan key={index} x={0} y={(index - (lines.length - 1) / 2) * LINE_HEIGHT}>
          {line}
        </tspan>
      ))}
    </text>
  );
}

function chartAreaOf({ nodes, noun, format }: TreeAnalysis, width: number): ChartArea {
  return {
    width,
    height: Math.max(HEIGHT.least, Math.min(HEIGHT.most, window.innerHeight - HEIGHT.ofBars)),
    measure: textMeasurer(FONT_SIZE),
    wordsOf: (node) => ({
      // Show only the last part of a metadata path. The tooltip has the whole path.
      condition: nodes[node].label.replace(/^document\.(\w+\.)*/, '') || 'All',
      value: format(nodes[node].value),
      count:
        width < 800
          ? formatAmount(nodes[node].rows.length)
          : counted(nodes[node].rows.length, noun),
    }),
  };
}
