/**
 * Runs in the page. Presses the first of the keys that the chosen error has a button for, or else the
 * last. Returns the milliseconds until the watched element has another text, and a frame is begun.
 */
export function timeKey(list: Element, { keys, watched }: { keys: string[]; watched: string }) {
  const page = list.ownerDocument;
  const hasButton = (key: string) => page.querySelector(`[aria-keyshortcuts="${key}"]`);
  const key = keys.find(hasButton) ?? keys.at(-1);
  const textOf = () => page.querySelector(watched)?.textContent;
  const before = textOf();
  return new Promise<number>((resolve, reject) => {
    const start = performance.now();
    const observer = new MutationObserver(() => {
      if (textOf() !== before) {
        observer.disconnect();
        requestAnimationFrame(() => resolve(performance.now() - start));
      }
    });
    observer.observe(page.body, { subtree: true, childList: true, characterData: true });
    setTimeout(() => reject(new Error(`The key ${key} changed nothing.`)), 30_000);
    list.dispatchEvent(new KeyboardEvent('keydown', { key, bubbles: true }));
  });
}
