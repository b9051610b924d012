import { useMemo, useRef, useState } from 'preact/hooks';
import { counted } from '../../../text/strings';
import { useSize } from '../parts';
import { pathOf, stepsTo, type TreeAnalysis } from './analysis';
import type { Choices } from './choices';
import type { ColourScale } from './colours';
import { type Label, layOutTree, LINE_HEIGHT, type Room } from './treeLayout';
import { formatAmount, formatShare } from './wording';

const FONT_SIZE = 12;
/** In pixels. A chart takes what the bars above it leave of the window. */
const HEIGHT = { least: 400, most: 720, ofBars: 340 };
const TOOLTIP_WIDTH = 240;

interface Props {
  analysis: TreeAnalysis;
  shape: Choices['shape'];
  scale: ColourScale;
  /** The node to outline, as its row in the list of groups is pointed at. */
  marked?: number;
}

export function TreeChart({ analysis, shape, scale, marked }: Props) {
  const { nodes, noun, format } = analysis;
  const frame = useRef<HTMLDivElement>(null);
  const svg = useRef<SVGSVGElement>(null);
  const { width } = useSize(frame);
  const [tabStop, setTabStop] = useState(0);
  const [pointed, setPointed] = useState<number>();
  const layout = useMemo(
    () => layOutTree(nodes, shape, roomOf(analysis, width)),
    [analysis, shape, width],
  );
  const show = (node: number) => analysis.show(pathOf(analysis, node), nodes[node].rows);
  const outlined = layout.marks.find(({ node }) => node === (pointed ?? marked));

  function onKeyDown(event: KeyboardEvent, node: number) {
    const { parent, children } = nodes[node];
    const moves = {
      ArrowUp: node - 1,
      ArrowDown: node + 1,
      ArrowLeft: parent,
      ArrowRight: children.at(0),
      Home: 0,
      End: nodes.length - 1,
    };
    if (event.key === 'Enter' || event.key === ' ') {
      event.preventDefault();
      show(node);
    } else if (event.key === 'Escape') {
      setPointed(undefined);
    } else if (event.key in moves) {
      event.preventDefault();
      const next = moves[event.key as keyof typeof moves] ?? node;
      svg.current?.querySelector<SVGElement>(`[data-node="${next}"]`)?.focus();
    }
  }

  /** Beside the mark, on the side that has more room, and within the frame. */
  function tooltipPlace({ x, y }: { x: number; y: number }) {
    const offset =
      (svg.current?.getBoundingClientRect().left ?? 0) -
      (frame.current?.getBoundingClientRect().left ?? 0);
    const left = offset + layout.width / 2 + x - TOOLTIP_WIDTH / 2;
    return {
      width: `${TOOLTIP_WIDTH}px`,
      left: `${Math.max(0, Math.min(width - TOOLTIP_WIDTH, left))}px`,
      top: `${layout.height / 2 + y + (y > 0 ? -26 : 26)}px`,
      translate: y > 0 ? '0 -100%' : '0',
    };
  }

  return (
    <div ref={frame} class="gather-chart" data-shape={shape}>
      <div class="gather-scroll">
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
            <path key={index} class="gather-link" d={path} stroke-width={thickness} />
          ))}
          {layout.marks.map(({ node, path }) => (
            <g
              key={node}
              role="treeitem"
              aria-level={nodes[node].depth + 1}
              aria-label={`${pathOf(analysis, node)}: ${format(nodes[node].value)}, ${counted(nodes[node].rows.length, noun)}`}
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
          {outlined && <path class="gather-outline" d={outlined.path} />}
        </svg>
      </div>
      {outlined && pointed !== undefined && (
        <div class="gather-tooltip" role="tooltip" style={tooltipPlace(outlined)}>
          <NodeDetails analysis={analysis} node={pointed} />
        </div>
      )}
    </div>
  );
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

function roomOf({ nodes, noun, format }: TreeAnalysis, width: number): Room {
  const canvas = document.createElement('canvas').getContext('2d');
  if (canvas) {
    canvas.font = `${FONT_SIZE}px ${getComputedStyle(document.body).fontFamily}`;
  }
  return {
    width,
    height: Math.max(HEIGHT.least, Math.min(HEIGHT.most, window.innerHeight - HEIGHT.ofBars)),
    measure: (text) => canvas?.measureText(text).width ?? text.length * FONT_SIZE,
    wordsOf: (node) => ({
      // The last part of a metadata path says most, and the tooltip has all of it.
      condition: nodes[node].label.replace(/^document\.(\w+\.)*/, '') || 'All',
      value: format(nodes[node].value),
      count:
        width < 800
          ? formatAmount(nodes[node].rows.length)
          : counted(nodes[node].rows.length, noun),
    }),
  };
}
