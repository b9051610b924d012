import type { FunctionComponent } from 'preact';
import { useMemo, useRef, useState } from 'preact/hooks';
import type { ClusterReport } from '../../../evaluate/clusters/report';
import type { SystemReport } from '../../../evaluate/report';
import { Empty } from '../parts';
import { type Choices, parseChoices } from './choices';
import { Clusters } from './Clusters';
import type { ViewProps } from './controls';
import { Disparities } from './Disparities';
import { RecordList } from './RecordList';
import { sourceOfSystem, sourceOfTables } from './source';
import { Tree } from './Tree';
import './gather.css';
import './clusters.css';
import './charts.css';

export interface GatherProps {
  system: SystemReport;
  /** The shared filters, other than outcome and cause. */
  passes: (caseIndex: number) => boolean;
  showCases: (label: string, caseIndexes: number[]) => void;
  /** What was last given to `save`, or anything else. */
  saved: unknown;
  save: (state: unknown) => void;
}

export const ClustersView = (props: GatherProps) => <SystemView {...props} View={Clusters} />;
export const TreeView = (props: GatherProps) => <SystemView {...props} View={Tree} />;
export const DisparitiesView = (props: GatherProps) => <SystemView {...props} View={Disparities} />;

function SystemView(props: GatherProps & { View: FunctionComponent<ViewProps> }) {
  const { system, passes, View } = props;
  const latest = useRef(props);
  latest.current = props;
  const [choices, choose] = useChoices(props.saved, props.save);
  // Trees are grown again only if other cases pass, and not whenever `passes` is a new function.
  const passing = useMemo(
    () => system.cases?.map((_, index) => Number(passes(index))).join(''),
    [system, passes],
  );
  const source = useMemo(
    () => sourceOfSystem(system, passes, (label, cases) => latest.current.showCases(label, cases)),
    [system, passing],
  );
  return (
    <div class="gather">
      {source ? (
        <View source={source} choices={choices} choose={choose} />
      ) : (
        <Empty title="This evaluation has no clusters">Run it again to work them out.</Empty>
      )}
    </div>
  );
}

function useChoices(saved?: unknown, save?: GatherProps['save']) {
  const [choices, setChoices] = useState(() => parseChoices(saved));
  // Two changes can come before the next render.
  const latest = useRef(choices);
  function choose(change: Partial<Choices>) {
    latest.current = { ...latest.current, ...change };
    setChoices(latest.current);
    save?.(latest.current);
  }
  return [choices, choose] as const;
}

const TABS = [
  { name: 'Clusters', View: Clusters },
  { name: 'Tree', View: Tree },
  { name: 'Disparities', View: Disparities },
];

/** The three views for plain tables of records, as a page of their own. */
export function ClusterTables({ title, report }: { title: string; report: ClusterReport }) {
  const [tab, setTab] = useState(0);
  const [choices, choose] = useChoices();
  const [listed, setListed] = useState<{ label: string; records: number[] }>();
  const source = useMemo(
    () => sourceOfTables(report, (label, records) => setListed({ label, records })),
    [report],
  );
  const { name: current, View } = TABS[tab];

  function onKeyDown({ key }: KeyboardEvent) {
    const step = { ArrowLeft: TABS.length - 1, ArrowRight: 1 }[key];
    if (step) {
      const next = (tab + step) % TABS.length;
      setTab(next);
      document.getElementById(`gather-tab-${next}`)?.focus();
    }
  }

  return (
    <div class="gather gather-page">
      <h1>{title}</h1>
      <div class="gather-tabs" role="tablist" aria-label="Views" onKeyDown={onKeyDown}>
        {TABS.map(({ name }, index) => (
          <button
            key={name}
            id={`gather-tab-${index}`}
            role="tab"
            aria-selected={index === tab}
            tabIndex={index === tab ? 0 : -1}
            onClick={() => setTab(index)}
          >
            {name}
          </button>
        ))}
      </div>
      <div class="gather" role="tabpanel" aria-label={current}>
        <View source={source} choices={choices} choose={choose} />
      </div>
      {listed && <RecordList report={report} {...listed} onClose={() => setListed(undefined)} />}
    </div>
  );
}
