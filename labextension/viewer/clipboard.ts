/** Resolves to whether the text was copied. */
export async function copyText(text: string): Promise<boolean> {
  try {
    await navigator.clipboard.writeText(text);
    return true;
  } catch {
    // A server that is reached over plain HTTP has no `navigator.clipboard`.
    const supply = (event: ClipboardEvent): void => {
      event.clipboardData?.setData('text/plain', text);
      event.preventDefault();
    };
    document.addEventListener('copy', supply, true);
    const copied = document.execCommand('copy');
    document.removeEventListener('copy', supply, true);
    return copied;
  }
}
