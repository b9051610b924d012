import type { ComponentChildren } from 'preact';
import type { Weighting } from '../../../evaluate/clusters/report';
import { Empty } from '../parts';
import { chosenMentions, weightingOf } from './analysis';
import { type Choices, SMALLEST_GROUPS } from './choices';
import type { Source } from './source';
import { TARGET_WORDS, WEIGHTING_WORDS } from './wording';

export interface ViewProps {
  source: Source;
  choices: Choices;
  choose: (change: Partial<Choices>) => void;
}

interface ChoiceProps<Value> {
  label: string;
  value: Value;
  options: (readonly [value: Value, title: string])[];
  onChange: (value: Value) => void;
}

export function optionsOf<Key extends string>(words: Record<Key, { title: string }>) {
  return (Object.keys(words) as Key[]).map((key) => [key, words[key].title] as const);
}

export function Select<Value>({ label, value, options, onChange }: ChoiceProps<Value>) {
  return (
    <label class="analysis-field">
      <span>{label}</span>
      <select
        aria-label={label}
        value={options.findIndex(([option]) => option === value)}
        onChange={({ currentTarget }) => onChange(options[currentTarget.selectedIndex][0])}
      >
        {options.map(([, title], index) => (
          <option key={index} value={index}>
            {title}
          </option>
        ))}
      </select>
    </label>
  );
}

export function Segments<Value>({ label, value, options, onChange }: ChoiceProps<Value>) {
  return (
    <div class="analysis-segments" role="group" aria-label={label}>
      {options.map(([option, title]) => (
        <button key={title} aria-pressed={option === value} onClick={() => onChange(option)}>
          {title}
        </button>
      ))}
    </div>
  );
}

/** Menus for the kind of row and the metric. `children` is the metric menu for clusters. */
export function RowChoices(props: ViewProps & { children: ComponentChildren }) {
  const { source, choices, choose } = props;
  return (
    <>
      {source.mentions && (
        <Select<Choices['rows']>
          label="Rows"
          value={choices.rows}
          options={optionsOf({ mentions: { title: 'Mentions' }, clusters: { title: 'Clusters' } })}
          onChange={(rows) => choose({ rows })}
        />
      )}
      {chosenMentions(source, choices) ? (
        <Select
          label="Metric"
          value={choices.target}
          options={optionsOf(TARGET_WORDS)}
          onChange={(target) => choose({ target })}
        />
      ) : (
        props.children
      )}
    </>
  );
}

export function WeightingChoice({ source, choices, choose }: ViewProps) {
  return (
    <Select<Weighting>
      label="Weights"
      value={weightingOf(source, choices)}
      options={optionsOf(WEIGHTING_WORDS).filter(([name]) => name in source.report.estimators)}
      onChange={(weighting) => choose({ weighting })}
    />
  );
}

export function SmallestGroupChoice({
  value,
  choose,
}: Pick<ViewProps, 'choose'> & { value: number }) {
  return (
    <Select
      label="Smallest group"
      value={SMALLEST_GROUPS.find((size) => size === value)}
      options={SMALLEST_GROUPS.map((size) => [size, String(size)])}
      onChange={(smallestGroup) => choose({ smallestGroup })}
    />
  );
}

/** Explains why a view has no rows. */
export function NoRows({ source, noun }: { source: Source; noun: 'mention' | 'cluster' }) {
  if (source.isFiltered) {
    return <Empty title={`No ${noun}s pass the filters`}>Clear or widen the filters above.</Empty>;
  }
  return (
    <Empty title={`No ${noun}s to score`}>
      {noun === 'mention'
        ? 'This error cannot occur in any of the spans. Choose another metric.'
        : `No ${source.noun} is on both sides. Check that the two files use the same ` +
          (source.noun === 'mention' ? 'document ids and offsets.' : 'record ids.')}
    </Empty>
  );
}
