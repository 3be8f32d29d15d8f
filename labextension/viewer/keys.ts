/**
 * In a notebook's command mode, plain keys are shortcuts: Enter edits the cell and D D deletes it. Lumino leaves alone
 * an element that has this attribute, so it is set just ahead of each key that the viewer's controls may need.
 * Chords such as Ctrl+S and Shift+Enter still reach the notebook.
 */
export function keepKeysFromHost(root: HTMLElement, signal: AbortSignal): void {
  const decide = (event: KeyboardEvent): void => {
    if (!(event.target instanceof Node) || !root.contains(event.target)) return;
    const chord = event.ctrlKey || event.metaKey || event.altKey || (event.shiftKey && event.key === 'Enter');
    const typing = event.target instanceof HTMLInputElement && event.target.type !== 'checkbox';
    const saving = chord && event.key === 's';
    root.toggleAttribute('data-lm-suppress-shortcuts', typing ? !saving : !chord);
  };
  window.addEventListener('keydown', decide, { capture: true, signal });
}
