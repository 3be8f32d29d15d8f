/** Marks the section that is being read, in the table of contents. */
export function followReading(): void {
  const entries = [...document.querySelectorAll('.side nav > ol a')].map((link) => ({
    link,
    heading: document.getElementById(link.getAttribute('href')!.slice(1)),
  }));
  const mark = (): void => {
    const current = entries.findLast(({ heading }) => heading && heading.getBoundingClientRect().top < innerHeight / 3);
    for (const entry of entries) entry.link.ariaCurrent = entry === current ? 'location' : null;
  };
  addEventListener('scroll', mark, { passive: true });
  mark();
}
