import { useMemo, useState } from 'preact/hooks';
import { counted } from '../../../util/strings';
import { analyzeTree, pathOf, type TreeAnalysis } from './analysis';
import { type Choices, DEPTHS } from './choices';
import { type ColourScale, colourScaleOf } from './colours';
import {
  NoRows,
  optionsOf,
  RowChoices,
  Segments,
  Select,
  SmallestGroupChoice,
  type ViewProps,
  WeightingChoice,
} from './controls';
import { TreeChart } from './TreeChart';
import { ERROR_METRIC_WORDS, featureDescription } from './wording';

const SHAPES = {
  sunburst: { title: 'Sunburst' },
  treemap: { title: 'Treemap' },
  links: { title: 'Node-link' },
};
const MENTION_WEIGHTINGS = { uniform: { title: 'Equal' }, document: { title: 'Equal documents' } };
const LEGEND_STEPS = 10;

/** Shows a regression tree that finds the feature values for which errors are most frequent. */
export function Tree(props: ViewProps) {
  const { source, choices, choose } = props;
  const analysis = useMemo(() => analyzeTree(source, choices), [source, choices]);
  return (
    <>
      <div class="analysis-toolbar">
        <RowChoices {...props}>
          <Select
            label="Metric"
            value={choices.metric}
            options={optionsOf(ERROR_METRIC_WORDS)}
            onChange={(metric) => choose({ metric })}
          />
        </RowChoices>
        <Select<Choices['depth']>
          label="Depth"
          value={choices.depth}
          options={DEPTHS.map((depth) => [depth, String(depth)])}
          onChange={(depth) => choose({ depth })}
        />
        <SmallestGroupChoice value={analysis.smallestGroup} choose={choose} />
        {analysis.noun === 'cluster' ? (
          <WeightingChoice {...props} />
        ) : (
          <Select
            label="Weights"
            value={choices.mentionWeighting}
            options={optionsOf(MENTION_WEIGHTINGS)}
            onChange={(mentionWeighting) => choose({ mentionWeighting })}
          />
        )}
        <Segments
          label="Chart"
          value={choices.shape}
          options={optionsOf(SHAPES)}
          onChange={(shape) => choose({ shape })}
        />
      </div>
      <FeatureChoices {...props} names={analysis.featureNames} />
      {analysis.nodes.length === 0 ? (
        <NoRows source={source} noun={analysis.noun} />
      ) : (
        <Picture analysis={analysis} shape={choices.shape} />
      )}
    </>
  );
}

function FeatureChoices({ names, source, choices, choose }: ViewProps & { names: string[] }) {
  const { excluded } = choices;
  const toggled = (name: string) =>
    excluded.includes(name) ? excluded.filter((other) => other !== name) : [...excluded, name];
  return (
    <div class="analysis-features" role="group" aria-label="Features">
      <span>Features</span>
      {names.map((name) => (
        <label key={name} title={featureDescription(name, source.noun)}>
          <input
            type="checkbox"
            checked={!excluded.includes(name)}
            onChange={() => choose({ excluded: toggled(name) })}
          />
          {name}
        </label>
      ))}
    </div>
  );
}

function Picture({ analysis, shape }: { analysis: TreeAnalysis; shape: Choices['shape'] }) {
  const { nodes, noun, format } = analysis;
  const [marked, setMarked] = useState<number>();
  const scale = colourScaleOf(nodes);
  const leaves = [...nodes.keys()]
    .filter((node) => nodes[node].children.length === 0)
    .sort((a, b) => nodes[b].value - nodes[a].value);
  return (
    <div class="analysis-tree">
      <div>
        {nodes.length === 1 && (
          <p class="analysis-note" role="status">
            {nodes[0].impurity <= Number.EPSILON
              ? `All ${noun}s have the same value, so there is nothing to split. Choose another metric.`
              : 'No split is possible. Choose more features, or allow smaller groups.'}
          </p>
        )}
        <TreeChart analysis={analysis} shape={shape} scale={scale} marked={marked} />
      </div>
      <div class="analysis-leaves">
        <h2>{analysis.title}</h2>
        <p class="analysis-note">
          {analysis.description}. A group’s colour shows its mean, and its{' '}
          {shape === 'links' ? 'line' : 'size'} its weight.
        </p>
        <Legend scale={scale} format={format} />
        <h2>Groups, highest first</h2>
        <ol onMouseLeave={() => setMarked(undefined)}>
          {leaves.map((node) => (
            <li key={node}>
              <button
                onClick={() => analysis.show(pathOf(analysis, node), nodes[node].rows)}
                onMouseEnter={() => setMarked(node)}
                onFocus={() => setMarked(node)}
                onBlur={() => setMarked(undefined)}
              >
                <b style={{ background: scale.colourOf(nodes[node].value) }}>
                  {format(nodes[node].value)}
                </b>
                <span>
                  {pathOf(analysis, node)} <small>{counted(nodes[node].rows.length, noun)}</small>
                </span>
              </button>
            </li>
          ))}
        </ol>
      </div>
    </div>
  );
}

function Legend({ scale, format }: { scale: ColourScale; format: TreeAnalysis['format'] }) {
  const { low, high, colourOf } = scale;
  const colours = Array.from({ length: LEGEND_STEPS + 1 }, (_, step) =>
    colourOf(low + ((high - low) * step) / LEGEND_STEPS),
  );
  return (
    <p
      class="analysis-legend"
      role="img"
      aria-label={`Colours run from ${format(low)} to ${format(high)}`}
    >
      {format(low)}
      <span style={{ background: `linear-gradient(to right, ${colours.join(', ')})` }} />
      {format(high)}
    </p>
  );
}
