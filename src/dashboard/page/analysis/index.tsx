// The error analysis views: Clusters, Tree and Disparities.

import type { FunctionComponent } from 'preact';
import { useMemo, useRef } from 'preact/hooks';
import type { SystemReport } from '../../../evaluate/report';
import { Empty } from '../parts';
import { Clusters } from './Clusters';
import type { ViewProps } from './controls';
import { Disparities } from './Disparities';
import { sourceOfSystem } from './source';
import { Tree } from './Tree';
import { useChoices } from './useChoices';
import './analysis.css';
import './clusters.css';
import './charts.css';

export { ClusterTables } from './ClusterTables';

interface AnalysisProps {
  system: SystemReport;
  /** Applies the shared class, document and search filters. */
  passes: (caseIndex: number) => boolean;
  showCases: (label: string, caseIndexes: number[]) => void;
  /** The state last passed to `save`. It is validated before use. */
  saved: unknown;
  save: (state: unknown) => void;
}

export const ClustersView = (props: AnalysisProps) => <SystemView {...props} View={Clusters} />;
export const TreeView = (props: AnalysisProps) => <SystemView {...props} View={Tree} />;
export const DisparitiesView = (props: AnalysisProps) => (
  <SystemView {...props} View={Disparities} />
);

function SystemView(props: AnalysisProps & { View: FunctionComponent<ViewProps> }) {
  const { system, passes, View } = props;
  const latest = useRef(props);
  latest.current = props;
  const [choices, choose] = useChoices(props.saved, props.save);
  // A fingerprint of the passing cases, so that a new `passes` function alone regrows no tree.
  const passing = useMemo(
    () => system.cases?.map((_, index) => Number(passes(index))).join(''),
    [system, passes],
  );
  const source = useMemo(
    () => sourceOfSystem(system, passes, (label, cases) => latest.current.showCases(label, cases)),
    [system, passing],
  );
  return (
    <div class="analysis">
      {source ? (
        <View source={source} choices={choices} choose={choose} />
      ) : (
        <Empty title="This evaluation has no clusters">
          {system.isDocumentLevel
            ? 'The system gives ids without mentions.'
            : 'Run it again to work them out.'}
        </Empty>
      )}
    </div>
  );
}
