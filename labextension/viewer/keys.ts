/**
 * In a notebook's command mode, plain keys are shortcuts: Enter edits the cell and D D deletes it. Lumino leaves alone
 * an element that has this attribute. It must be on the focused element itself, which the shortcuts' selectors match.
 * Chords such as Ctrl+S and Shift+Enter still reach the notebook.
 */
export function keepKeysFromHost(root: HTMLElement, signal: AbortSignal): void {
  const decide = (event: KeyboardEvent): void => {
    if (!(event.target instanceof Element) || !root.contains(event.target)) return;
    const chord = event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === 'Enter');
    const typing = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
    const saving = chord && event.key === 's';
    event.target.toggleAttribute('data-lm-suppress-shortcuts', typing ? !saving : !chord);
  };
  window.addEventListener('keydown', decide, { capture: true, signal });
}
