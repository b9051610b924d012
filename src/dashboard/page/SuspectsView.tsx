import './suspects.css';
import { useMemo, useState } from 'preact/hooks';
import { groupSuspects } from '../../evaluate/causes/suspectGroups';
import type { GoldSuspect } from '../../evaluate/causes/types';
import { counted } from '../../util/strings';
import { listedSuspects } from '../filters';
import { useBoard } from './board';
import { useFirst } from './hooks';
import { isOffline, once, send } from './host';
import { AnswerText, Concepts, ContextLine, Empty, Page, Side } from './parts';

/** Lists the suspected errors in the gold, each with its proposed correction. */
export function SuspectsView() {
  const { evaluation, view, cases } = useBoard();
  const { suspects = [] } = evaluation;
  const listed = useMemo(
    () => listedSuspects(suspects, view.filters).map((index) => suspects[index]),
    [suspects, view.filters],
  );
  const groups = useMemo(() => groupSuspects(listed), [listed]);
  const [shown, more] = useFirst(groups, 50);
  const conceptNames = useMemo(() => {
    const answers = cases.flatMap(({ gold, system }) => [gold, system]);
    return new Map(
      answers.flatMap((answer) => answer?.concepts ?? []).map(({ id, name }) => [id, name]),
    );
  }, [cases]);

  if (listed.length === 0) {
    return (
      <Empty title="No likely mistakes in the gold">
        {suspects.length > 0
          ? 'None passes these filters. Remove a filter above to see more.'
          : 'Evaluate with more systems or with a knowledge base for more evidence.'}
      </Empty>
    );
  }
  return (
    <Page name="Suspects">
      <h2>{counted(listed.length, 'likely mistake')} in the gold</h2>
      <p class="muted">
        One row for each word, with the likeliest first. These are guesses, so read each before you
        apply it.
      </p>
      <ul class="entries">
        {shown.map((group) => (
          <Row key={group[0].term || group[0].id} group={group} conceptNames={conceptNames} />
        ))}
      </ul>
      {more}
    </Page>
  );
}

interface Props {
  suspect: GoldSuspect;
  conceptNames: Map<string, string | undefined>;
}

/** Shows the likeliest suspect of a word, and the others on request. */
function Row({ group, conceptNames }: { group: GoldSuspect[] } & Pick<Props, 'conceptNames'>) {
  const { run, activity } = useBoard();
  const [isOpen, setOpen] = useState(false);
  const [first, ...others] = group;
  const [shown, more] = useFirst(isOpen ? others : [], 50);
  const open = group.filter(({ id }) => !activity.fixed?.includes(id)).map(({ id }) => id);
  // Corrections of different kinds may undo each other.
  const isOneFix = group.every((other) => fixOf(other) === fixOf(first));
  return (
    <li class="suspects">
      <Suspect suspect={first} conceptNames={conceptNames} />
      {others.length > 0 && (
        <div class="controls">
          <button class="link" aria-expanded={isOpen} onClick={once(() => setOpen(!isOpen))}>
            {isOpen ? 'Hide' : 'Show'} {counted(others.length, 'other place')}
          </button>
          {!isOffline && isOneFix && open.length > 1 && (
            <button
              class="secondary"
              onClick={once(() => send({ type: 'fixSuspects', run, suspects: open }))}
            >
              Apply all {open.length}
            </button>
          )}
        </div>
      )}
      {shown.map((suspect) => (
        <Suspect key={suspect.id} suspect={suspect} conceptNames={conceptNames} />
      ))}
      {more}
    </li>
  );
}

function fixOf({ correction }: GoldSuspect): string {
  return correction.kind === 'respan' ? correction.kind : JSON.stringify(correction);
}

function Suspect({ suspect, conceptNames }: Props) {
  const { run, activity, change, cases } = useBoard();
  const { id, documentId, context, gold, evidence, spans } = suspect;
  const isApplied = activity.fixed?.includes(id) ?? false;
  const open = () => {
    if (!isOffline) {
      send({ type: 'openSuspect', run, suspect: id });
      return;
    }
    const marked = cases.find(
      (item) =>
        item.documentId === documentId &&
        [item.gold, item.system].some((side) => side?.spans[0].start === spans[0].start),
    );
    change({ tab: 'Document', documentId, marked: marked?.id });
  };
  return (
    <div class="suspect">
      <div>
        <ContextLine context={context} />
        <Side name="Gold">
          <AnswerText answer={gold} />
        </Side>
        <Side name="Proposal">
          <Proposal suspect={suspect} conceptNames={conceptNames} />
        </Side>
        <Side name="Why">{evidence}</Side>
      </div>
      <div class="controls">
        <span class="muted">doc. {documentId}</span>
        <button class="secondary" onClick={open}>
          Open
        </button>
        {!isOffline && (
          <button
            class="secondary"
            disabled={isApplied}
            onClick={once(() => send({ type: 'fixSuspects', run, suspects: [id] }))}
          >
            {isApplied ? 'Applied' : 'Apply'}
          </button>
        )}
      </div>
    </div>
  );
}

function Proposal({ suspect: { correction, documentId }, conceptNames }: Props) {
  const { evaluation, system } = useBoard();
  const text = evaluation.texts?.[documentId];
  if (system.classesOnly && correction.kind === 'add') {
    return <>Add as {correction.className ?? 'a mention'}</>;
  }
  switch (correction.kind) {
    case 'relink':
    case 'add':
      return (
        <>
          {correction.kind === 'add' ? 'Add as ' : 'Link to '}
          <Concepts concepts={correction.ids.map((id) => ({ id, name: conceptNames.get(id) }))} />
          {correction.ids.length === 0 && 'NIL'}
        </>
      );
    case 'remove':
      return <>Remove the mention</>;
    case 'reclass':
      return <>Change the class to {correction.className}</>;
    case 'respan': {
      const parts = correction.spans.map(
        ({ start, end }) => text?.slice(start, end) ?? `${start}–${end}`,
      );
      return <>Mark “{parts.join(' … ')}” instead</>;
    }
  }
}
