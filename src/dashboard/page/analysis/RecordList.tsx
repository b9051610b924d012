import { useLayoutEffect, useMemo, useRef, useState } from 'preact/hooks';
import type { ClusterReport } from '../../../evaluate/clusters/report';
import { counted } from '../../../util/strings';
import { idBeside } from './clusterList';
import { type Column, Grid } from './Grid';

interface Props {
  report: ClusterReport;
  label: string;
  records: number[];
  onClose: () => void;
}

/** A dialog that lists records. Plain tables use it in place of the Errors view. */
export function RecordList({ report, label, records, onClose }: Props) {
  const dialog = useRef<HTMLDialogElement>(null);
  const [activeRow, setActiveRow] = useState(0);
  const { cluster, predicted } = report.records;
  const sorted = useMemo(
    () =>
      records.toSorted(
        (a, b) => predicted[a] - predicted[b] || (cluster[a] ?? -1) - (cluster[b] ?? -1),
      ),
    [records],
  );
  useLayoutEffect(() => dialog.current?.showModal(), []);
  return (
    <dialog ref={dialog} class="analysis-records" aria-label={label} onClose={onClose}>
      <header>
        <h2>
          {label} <small>{counted(records.length, 'record')}</small>
        </h2>
        <button onClick={() => dialog.current?.close()}>Close</button>
      </header>
      <Grid
        label="Records"
        columns={columnsOf(report)}
        items={sorted}
        activeRow={activeRow}
        onActivate={setActiveRow}
      />
    </dialog>
  );
}

function columnsOf({ records, clusters, predicted }: ClusterReport): Column[] {
  const ofCluster =
    (describe: (cluster: number) => string, otherwise: string) => (record: number) => {
      const cluster = records.cluster[record];
      return cluster === null ? otherwise : describe(cluster);
    };
  return [
    { key: 'record', heading: 'Record', isText: true, text: (record) => records.id[record] },
    {
      key: 'cluster',
      heading: 'True cluster',
      isText: true,
      text: ofCluster((cluster) => clusters.name[cluster], ''),
      detail: ofCluster((cluster) => idBeside(clusters, cluster), 'not in the reference'),
    },
    {
      key: 'predicted',
      heading: 'Predicted cluster',
      isText: true,
      text: (record) => predicted.name[records.predicted[record]],
      detail: (record) => idBeside(predicted, records.predicted[record]),
    },
  ];
}
