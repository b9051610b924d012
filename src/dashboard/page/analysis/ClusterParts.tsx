import { useMemo, useState } from 'preact/hooks';
import { type ClusterPart, partsOf } from '../../../evaluate/clusters/parts';
import { sum } from '../../../util/collections';
import { counted } from '../../../util/strings';
import { idBeside } from './clusterList';
import { recordsWhere, showClusterErrors, type Source } from './source';
import { formatAmount } from './wording';

const PARTS_AT_ONCE = 6;
const NAMED_OUTSIDERS = 4;

/** A group of records in a predicted cluster, drawn as one segment of its bar. */
interface Piece {
  kind: 'own' | 'foreign' | 'unreferenced';
  name: string;
  count: number;
  holds: (cluster: number | null) => boolean;
}

interface Props {
  source: Source;
  cluster: number;
}

/**
 * Shows how a true cluster was split, and what was merged into each part. All bars share one scale.
 */
export function ClusterParts({ source, cluster }: Props) {
  const { report, noun, mentions } = source;
  const parts = useMemo(() => partsOf(report, cluster), [report, cluster]);
  const [limit, setLimit] = useState(PARTS_AT_ONCE);
  const name = report.clusters.name[cluster];
  const size = report.clusters.size[cluster];
  const missed = report.clusters.unpredicted[cluster];
  const sizes = parts.map(({ predicted }) => report.predicted.size[predicted]);
  const outsiders = sum(sizes) - size;
  const longest = sizes.reduce((most, own) => Math.max(most, own));
  const summary = [
    ...(parts.length > 1 ? [`split into ${counted(parts.length, 'part')}`] : []),
    ...(outsiders > 0 ? [`merged with ${counted(outsiders, 'other')}`] : []),
  ];
  return (
    <section class="analysis-parts" aria-label="The chosen cluster">
      <header>
        <h2>
          {name} <small>{idBeside(report.clusters, cluster)}</small>
        </h2>
        <p>
          <button onClick={() => showClusterErrors(source, name, [cluster], 'either')}>
            {counted(size, noun)}, {summary.join(' and ') || 'neither split nor merged'}
          </button>
          {mentions && missed > 0 && (
            <button onClick={() => mentions.showMissed(cluster)}>
              {formatAmount(missed)} missed
            </button>
          )}
        </p>
      </header>
      <ul>
        {parts.slice(0, limit).map((part) => (
          <Part
            key={part.predicted}
            source={source}
            cluster={cluster}
            part={part}
            longest={longest}
          />
        ))}
      </ul>
      {parts.length > limit && (
        <button onClick={() => setLimit(limit * 4)}>
          Show more parts ({formatAmount(parts.length - limit)} left)
        </button>
      )}
    </section>
  );
}

function Part({ source, cluster, part, longest }: Props & { part: ClusterPart; longest: number }) {
  const { report } = source;
  const holder = report.predicted.name[part.predicted];
  const pieces = piecesOf(source, cluster, part);
  const wordsOf = ({ count, name }: Piece) => `${formatAmount(count)} ${name}`;
  function show(piece: Piece) {
    const records = recordsWhere(
      report,
      (own, predicted) => predicted === part.predicted && piece.holds(own),
    );
    const whose = piece.kind === 'own' ? `of ${report.clusters.name[cluster]}` : piece.name;
    source.showRecords(`Predicted as ${holder}: ${formatAmount(piece.count)} ${whose}`, records);
  }
  return (
    <li>
      <p class="analysis-holder">
        <small>Predicted as</small> {holder}{' '}
        <small>{idBeside(report.predicted, part.predicted)}</small>
      </p>
      {/* Hidden from screen readers: the buttons below have the same actions. */}
      <div class="analysis-bar" aria-hidden>
        {pieces.map((piece, index) => (
          <span
            key={index}
            data-piece={piece.kind}
            title={wordsOf(piece)}
            style={{ width: `${(100 * piece.count) / longest}%` }}
            onClick={() => show(piece)}
          />
        ))}
      </div>
      <p class="analysis-pieces">
        {pieces.map((piece, index) => (
          <button key={index} onClick={() => show(piece)}>
            <span data-piece={piece.kind} />
            {wordsOf(piece)}
          </button>
        ))}
      </p>
    </li>
  );
}

function piecesOf({ report, noun }: Source, cluster: number, part: ClusterPart): Piece[] {
  const named = part.foreign.slice(0, NAMED_OUTSIDERS);
  const rest = part.foreign.slice(NAMED_OUTSIDERS);
  const restClusters = new Set<number | null>(rest.map((other) => other.cluster));
  const pieces: Piece[] = [
    { kind: 'own', name: 'of this cluster', count: part.shared, holds: (own) => own === cluster },
    ...named.map((other): Piece => ({
      kind: 'foreign',
      name: `of ${report.clusters.name[other.cluster]}`,
      count: other.shared,
      holds: (own) => own === other.cluster,
    })),
    {
      kind: 'foreign',
      name: `of ${counted(rest.length, 'other cluster')}`,
      count: sum(rest.map(({ shared }) => shared)),
      holds: (own) => restClusters.has(own),
    },
    {
      kind: 'unreferenced',
      name: noun === 'mention' ? 'not in the gold' : 'not in the reference',
      count: part.unreferenced,
      holds: (own) => own === null,
    },
  ];
  return pieces.filter(({ count }) => count > 0);
}
