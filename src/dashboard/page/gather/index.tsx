import type { ClusterReport } from '../../../evaluate/clusters/report';
import type { SystemReport } from '../../../evaluate/report';

export interface GatherProps {
  system: SystemReport;
  passes: (caseIndex: number) => boolean;
  showCases: (label: string, caseIndexes: number[]) => void;
  saved: unknown;
  save: (state: unknown) => void;
}

export function ClustersView({ system }: GatherProps) {
  return <p>{system.clusters?.clusters.id.length} true clusters</p>;
}
export const TreeView = ClustersView;
export const DisparitiesView = ClustersView;

export function ClusterTables({ title }: { title: string; report: ClusterReport }) {
  return <h1>{title}</h1>;
}
