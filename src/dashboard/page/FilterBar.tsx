import { useState } from 'preact/hooks';
import { CAUSE_CLASSES } from '../../evaluate/causes/types';
import { isFiltered, type Filters } from '../filters';
import { NO_CLASS, outcomeName } from '../wording';
import { chooseSystem, useBoard, type Board } from './board';
import { FilterMenus } from './FilterMenus';

export const SEARCH_ID = 'search';

export function FilterBar() {
  const board = useBoard();
  const { view, names, filter, change } = board;
  const [isOpen, setOpen] = useState(false);
  return (
    <div class="filters" role="group" aria-label="Filters">
      {names.length > 1 && (
        <select
          aria-label="System"
          value={view.system}
          onChange={(event) => chooseSystem(board, Number(event.currentTarget.value))}
        >
          {names.map((name, index) => (
            <option key={index} value={index}>
              {name}
            </option>
          ))}
        </select>
      )}
      <input
        id={SEARCH_ID}
        type="search"
        aria-label="Search"
        placeholder="Search mentions, concepts, documents, notes"
        value={view.filters.search ?? ''}
        onInput={(event) => filter({ search: event.currentTarget.value || undefined })}
      />
      <button class="secondary" aria-expanded={isOpen} onClick={() => setOpen(!isOpen)}>
        Filter
      </button>
      {chipsOf(view.filters, board.system).map(({ label, without }) => (
        <button
          key={label}
          class="chip"
          aria-label={`Remove filter ${label}`}
          title={label}
          onClick={() => filter(without)}
        >
          <span>{label}</span>×
        </button>
      ))}
      {isFiltered(view.filters) && (
        <button class="link" onClick={() => change({ filters: {}, place: undefined })}>
          Clear filters
        </button>
      )}
      {isOpen && <FilterMenus />}
    </div>
  );
}

function chipsOf(filters: Filters, system: Board['system']): { label: string; without: Filters }[] {
  const { outcomes = [], cause, review, className, documentId, search, elevant, drill } = filters;
  const labels: Partial<Record<keyof Filters, string>> = {
    drill: drill?.label,
    cause: cause && `Cause: ${causeTitle(cause)}`,
    review: review && `Cause ${review}`,
    className: className === undefined ? undefined : `Class: ${className || NO_CLASS}`,
    documentId: documentId === undefined ? undefined : `Document: ${documentId}`,
    search: search && `“${search}”`,
    elevant,
  };
  return [
    ...outcomes.map((outcome) => {
      const others = outcomes.filter((other) => other !== outcome);
      return {
        label: outcomeName(outcome, system),
        without: { outcomes: others.length > 0 ? others : undefined },
      };
    }),
    ...Object.entries(labels).flatMap(([name, label]) =>
      label ? { label, without: { [name]: undefined } } : [],
    ),
  ];
}

function causeTitle(key: string): string {
  const [causeClass, name] = key.split('/') as [keyof typeof CAUSE_CLASSES, string?];
  return [CAUSE_CLASSES[causeClass].title, name].filter(Boolean).join(', ');
}
