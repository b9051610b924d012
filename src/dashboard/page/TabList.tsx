import type { ComponentChildren } from 'preact';

/** The id of the element that shows the selected tab. */
export const TAB_PANEL_ID = 'view';

interface Props<Name> {
  class: string;
  label?: string;
  tabs: readonly Name[];
  chosen: Name;
  choose: (tab: Name) => void;
  badgeOf?: (tab: Name) => ComponentChildren;
}

/** A tab list with a single tab stop. The arrow keys switch tabs. */
export function TabList<Name extends string>(props: Props<Name>) {
  const { tabs, chosen, choose, badgeOf, label = 'Views' } = props;
  const onKeyDown = (event: KeyboardEvent) => {
    const now = tabs.indexOf(chosen);
    const target = { ArrowLeft: now - 1, ArrowRight: now + 1, Home: 0, End: -1 }[event.key];
    if (target !== undefined) {
      const tab = tabs[(target + tabs.length) % tabs.length];
      choose(tab);
      document.getElementById(`tab-${tab}`)?.focus();
    }
  };
  return (
    <div class={props.class} role="tablist" aria-label={label} onKeyDown={onKeyDown}>
      {tabs.map((tab) => (
        <button
          key={tab}
          id={`tab-${tab}`}
          role="tab"
          aria-controls={TAB_PANEL_ID}
          aria-selected={tab === chosen}
          tabIndex={tab === chosen ? 0 : -1}
          onClick={() => choose(tab)}
        >
          {tab}
          {badgeOf?.(tab)}
        </button>
      ))}
    </div>
  );
}
