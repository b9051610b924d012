// VS Code closes a hover before it looks up the key that was pressed, so a key binding cannot tell
// that Escape was meant for the hover. This flag tells the command instead.

let mayBeOpen = false;

export function setHoverOpen(isOpen: boolean): void {
  mayBeOpen = isOpen;
}

/** Returns whether a hover has been shown since the cursor last moved, and clears the flag. */
export function takeOpenHover(): boolean {
  const wasOpen = mayBeOpen;
  mayBeOpen = false;
  return wasOpen;
}
