// Lays out a tree's nodes and labels. A label is drawn only if it fits inside its own shape and
// clear of nested shapes, so labels never overlap.
import {
  hierarchy,
  type HierarchyNode,
  partition,
  tree,
  treemap,
  treemapBinary,
} from 'd3-hierarchy';
import { arc, linkHorizontal } from 'd3-shape';
import type { TreeNode } from '../../../evaluate/clusters/tree';
import type { Choices } from './choices';

export const LINE_HEIGHT = 15;
const PADDING = 4;

/** Lines of text centred on a point and rotated by `angle` radians. */
export interface Label {
  x: number;
  y: number;
  angle: number;
  lines: string[];
}

export interface Mark {
  /** An index among the nodes. */
  node: number;
  path: string;
  /** The anchor point of the tooltip. */
  x: number;
  y: number;
  label?: Label;
}

interface Layout {
  width: number;
  height: number;
  /** In the order of the nodes. */
  marks: Mark[];
  links: { path: string; thickness: number }[];
}

export interface ChartArea {
  width: number;
  /** The height to aim for. */
  height: number;
  measure: (text: string) => number;
  wordsOf: (node: number) => { condition: string; value: string; count: string };
}

type Root = HierarchyNode<number>;

export function layOutTree(nodes: TreeNode[], shape: Choices['shape'], area: ChartArea): Layout {
  const root = hierarchy(0, (index) => nodes[index].children).sum((index) =>
    nodes[index].children.length === 0 ? nodes[index].weight : 0,
  );
  const layout = { sunburst, treemap: nestedBoxes, links: linkedBoxes }[shape](root, area);
  return { ...layout, marks: layout.marks.sort((a, b) => a.node - b.node) };
}

/** Returns the possible labels of a node, most complete first. */
function wordingsOf(node: number, { wordsOf }: ChartArea): string[][] {
  const { condition, value } = wordsOf(node);
  const wrapped = condition.split(/ (?=[≤>=≠] |is |or )/);
  return [
    [condition, value],
    [...wrapped, value],
    [`${condition} · ${value}`],
    [condition],
    wrapped,
    [value],
  ];
}

function sizeOf(lines: string[], { measure }: ChartArea): [width: number, height: number] {
  return [Math.max(...lines.map(measure)) + 2 * PADDING, lines.length * LINE_HEIGHT + 2];
}

interface Sector {
  startAngle: number;
  endAngle: number;
  innerRadius: number;
  outerRadius: number;
}

function sunburst(root: Root, area: ChartArea): Layout {
  const size = Math.min(area.width, area.height);
  const radius = size / 2 - 2;
  // The root is a disc whose diameter equals the width of a ring.
  const hole = Math.max(44, radius / (2 * root.height + 1));
  const radiusAt = (depth: number) =>
    depth === 0 ? 0 : hole + ((radius - hole) * (depth - 1)) / Math.max(1, root.height);
  const marks = partition<number>()
    .size([2 * Math.PI, 1])(root)
    .descendants()
    .map(({ data: node, depth, x0, x1 }): Mark => {
      const sector = {
        startAngle: x0,
        endAngle: x1,
        innerRadius: radiusAt(depth),
        outerRadius: radiusAt(depth + 1),
      };
      const [x, y] = depth === 0 ? [0, 0] : arc().centroid(sector);
      const label = labelSector(sector, x, y, wordingsOf(node, area), area);
      return { node, path: arc()(sector) ?? '', x, y, label };
    });
  return { width: size, height: size, marks, links: [] };
}

/**
 * Returns the first label that fits, trying each one horizontally, along the ring and across it.
 */
function labelSector(sector: Sector, x: number, y: number, wordings: string[][], area: ChartArea) {
  const middle = (sector.startAngle + sector.endAngle) / 2;
  const upright = (angle: number) => Math.atan(Math.tan(angle));
  const angles = [0, upright(middle), upright(middle + Math.PI / 2)];
  return wordings
    .flatMap((lines) => angles.map((angle): Label => ({ x, y, angle, lines })))
    .find((label) => outlineOf(label, area).every((point) => isInSector(point, sector)));
}

/**
 * Returns a grid of points over a label. Corners alone would miss an edge that cuts the inner
 * circle.
 */
function outlineOf({ x, y, angle, lines }: Label, area: ChartArea): [number, number][] {
  const [width, height] = sizeOf(lines, area);
  const steps = [-0.5, -0.25, 0, 0.25, 0.5];
  return steps.flatMap((across) =>
    steps.map((down): [number, number] => [
      x + across * width * Math.cos(angle) - down * height * Math.sin(angle),
      y + across * width * Math.sin(angle) + down * height * Math.cos(angle),
    ]),
  );
}

function isInSector([x, y]: [number, number], sector: Sector): boolean {
  const radius = Math.hypot(x, y);
  const angle = (Math.atan2(x, -y) + 2 * Math.PI) % (2 * Math.PI);
  const isInRing = radius >= sector.innerRadius && radius <= sector.outerRadius;
  return isInRing && angle >= sector.startAngle && angle <= sector.endAngle;
}

function boxPath(left: number, top: number, width: number, height: number): string {
  return `M${left},${top}h${width}v${height}h${-width}Z`;
}

const HEADING_HEIGHT = 22;

function nestedBoxes(root: Root, area: ChartArea): Layout {
  const { width, height } = area;
  // A low box gets no heading, which would leave no space for its children.
  const headingOf = ({ y0, y1 }: { y0: number; y1: number }) =>
    y1 - y0 > 2 * HEADING_HEIGHT ? HEADING_HEIGHT : 2;
  const marks = treemap<number>()
    .tile(treemapBinary)
    .size([width - 2, height - 2])
    .padding(2)
    .paddingTop(headingOf)(root)
    .descendants()
    .map((box): Mark => {
      const boxWidth = box.x1 - box.x0;
      const freeHeight = box.children ? headingOf(box) : box.y1 - box.y0;
      const [left, top] = [box.x0 + 1 - width / 2, box.y0 + 1 - height / 2];
      const [x, y] = [left + boxWidth / 2, top + freeHeight / 2];
      const fits = ({ lines, angle }: Label) => {
        const size = sizeOf(lines, area);
        const [across, down] = angle === 0 ? size : size.reverse();
        return across <= boxWidth && down <= freeHeight;
      };
      const label = wordingsOf(box.data, area)
        .flatMap((lines) => [0, -Math.PI / 2].map((angle): Label => ({ x, y, angle, lines })))
        .find(fits);
      return { node: box.data, path: boxPath(left, top, boxWidth, box.y1 - box.y0), x, y, label };
    });
  return { width, height, marks, links: [] };
}

const BOX_HEIGHT = 40;
const BOX_GAP = 14;
const LINK_LENGTH = 36;
const BOX_WIDTHS = { least: 130, most: 190 };

/** A left-to-right node-link diagram with one row for each leaf. It may be wider than the area. */
function linkedBoxes(root: Root, area: ChartArea): Layout {
  const columns = root.height + 1;
  const fitting = (area.width - 2 - root.height * LINK_LENGTH) / columns;
  const boxWidth = Math.max(BOX_WIDTHS.least, Math.min(BOX_WIDTHS.most, fitting));
  const placed = tree<number>()
    .nodeSize([BOX_HEIGHT + BOX_GAP, boxWidth + LINK_LENGTH])
    .separation(() => 1)(root);
  const offsets = placed.descendants().map(({ x }) => x);
  const [top, bottom] = [Math.min(...offsets), Math.max(...offsets)];
  const length = root.height * (boxWidth + LINK_LENGTH);
  const centreOf = (box: typeof placed) => [box.y - length / 2, box.x - (top + bottom) / 2];
  const marks = placed.descendants().map((box): Mark => {
    const [x, y] = centreOf(box);
    const { condition, value, count } = area.wordsOf(box.data);
    const lines = [condition, `${value} · ${count}`].map((line) => clip(line, boxWidth, area));
    const path = boxPath(x - boxWidth / 2, y - BOX_HEIGHT / 2, boxWidth, BOX_HEIGHT);
    return { node: box.data, path, x, y, label: { x, y, angle: 0, lines } };
  });
  const links = placed.links().map(({ source, target }) => {
    const [from, to] = [centreOf(source), centreOf(target)];
    const path = linkHorizontal()({
      source: [from[0] + boxWidth / 2, from[1]],
      target: [to[0] - boxWidth / 2, to[1]],
    });
    return { path: path ?? '', thickness: 1 + (15 * (target.value ?? 0)) / (root.value ?? 1) };
  });
  return { width: length + boxWidth + 2, height: bottom - top + BOX_HEIGHT + 4, marks, links };
}

function clip(text: string, width: number, area: ChartArea): string {
  const characters = Array.from(text).slice(0, width);
  let clipped = text;
  while (characters.length > 0 && sizeOf([clipped], area)[0] > width) {
    characters.pop();
    clipped = `${characters.join('')}…`;
  }
  return clipped;
}
