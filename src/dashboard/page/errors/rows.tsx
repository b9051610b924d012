import type { HTMLAttributes } from 'preact';
import { useMemo } from 'preact/hooks';
import type { Case } from '../../../evaluate/causes/types';
import { isError } from '../../../evaluate/outcomes';
import type { Group } from '../../groups';
import { formatCount } from '../../wording';
import { useBoard } from '../board';
import { ContextLine, OutcomeLabel, Side, SideAnswer } from '../parts';
import { toggleGroup, withReview } from './actions';

interface RowProps {
  /** The row's position and ARIA attributes, set by the list. */
  box: HTMLAttributes<HTMLDivElement>;
  choose: () => void;
}

export function GroupRow({
  box,
  group,
  isOpen,
  choose,
}: RowProps & { group: Group; isOpen: boolean }) {
  const board = useBoard();
  const confirmed = useMemo(() => withReview(board, group.indexes, true).length, [group]);
  const onClick = () => {
    choose();
    toggleGroup(board, group);
  };
  return (
    <div
      {...box}
      class="group"
      role="treeitem"
      aria-level={1}
      aria-expanded={isOpen}
      onClick={onClick}
    >
      <span class="group-label">{group.label}</span>
      {confirmed > 0 && <span class="muted">{formatCount(confirmed)} confirmed</span>}
      <span class="badge">{formatCount(group.indexes.length)}</span>
    </div>
  );
}

export function CaseRow({ box, item, choose, open }: RowProps & { item: Case; open: () => void }) {
  const { documentId, context, cause } = item;
  const { activity, isPending } = useBoard();
  const isFixed = activity.fixed?.includes(item.id);
  return (
    <div {...box} class="case" data-outcome={item.outcome} onClick={choose} onDblClick={open}>
      <ContextLine context={context} />
      {isFixed ? (
        <span class="outcome" data-outcome="correct link">
          fix stored
        </span>
      ) : (
        <OutcomeLabel item={item} />
      )}
      <Side name="Gold">
        <SideAnswer item={item} side="gold" />
      </Side>
      <span class={cause?.confirmed ? 'cause' : 'cause suggested'} title={cause?.evidence}>
        {cause && (cause.confirmed ? `✓ ${cause.name}` : `${cause.name}?`)}
        {!cause && isPending && isError(item.outcome) && 'cause pending'}
      </span>
      <Side name="System">
        <SideAnswer item={item} side="system" />
      </Side>
      <span class="muted" title={`Document ${documentId}`}>
        doc. {documentId}
      </span>
    </div>
  );
}
