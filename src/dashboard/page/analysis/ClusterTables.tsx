import { useMemo, useState } from 'preact/hooks';
import type { ClusterReport } from '../../../evaluate/clusters/report';
import { TAB_PANEL_ID, TabList } from '../TabList';
import { Clusters } from './Clusters';
import { Disparities } from './Disparities';
import { RecordList } from './RecordList';
import { sourceOfTables } from './source';
import { Tree } from './Tree';
import { useChoices } from './useChoices';

const VIEWS = { Clusters, Tree, Disparities };
type ViewName = keyof typeof VIEWS;
const TABS = Object.keys(VIEWS) as ViewName[];

/**
 * The page for `referent clusters`: the Clusters, Tree and Disparities views on tables of records.
 */
export function ClusterTables({ title, report }: { title: string; report: ClusterReport }) {
  const [tab, setTab] = useState<ViewName>('Clusters');
  const [choices, choose] = useChoices();
  const [listed, setListed] = useState<{ label: string; records: number[] }>();
  const source = useMemo(
    () => sourceOfTables(report, (label, records) => setListed({ label, records })),
    [report],
  );
  const View = VIEWS[tab];
  return (
    <div class="analysis analysis-page">
      <h1>{title}</h1>
      <TabList<ViewName> class="analysis-tabs" tabs={TABS} chosen={tab} choose={setTab} />
      <div id={TAB_PANEL_ID} class="analysis" role="tabpanel" aria-label={tab}>
        <View source={source} choices={choices} choose={choose} />
      </div>
      {listed && <RecordList report={report} {...listed} onClose={() => setListed(undefined)} />}
    </div>
  );
}
