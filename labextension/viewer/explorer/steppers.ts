import type { Axis, Frame } from '../../../src/view/index.js';
import { button, dropdown, iconButton } from '../controls.js';
import { html } from '../dom.js';

export function positionOn({ sig, atoms }: Axis, frame: Frame): number {
  return Math.max(0, atoms.indexOf(frame.projection[sig]));
}

export function movedTo({ sig, atoms }: Axis, frame: Frame, position: number): Frame {
  return { state: frame.state, projection: { ...frame.projection, [sig]: atoms[position] } };
}

/** The theme's `project` once one signature is added or taken away. */
export function projecting(axes: readonly Axis[], sig: string, projected: boolean): string[] {
  return axes.filter((axis) => (axis.sig === sig ? projected : axis.projected)).map((axis) => axis.sig);
}

/**
 * A stepper for each projected signature, and an offer for one that serves as time and is not projected.
 * The signature `onTimeline` is stepped through elsewhere.
 */
export function steppers(
  axes: readonly Axis[],
  frame: Frame,
  goTo: (frame: Frame) => void,
  project: (sigs: string[]) => void,
  onTimeline?: string,
): HTMLElement[] {
  return axes
    .filter((axis) => axis.projected || axis.time || axis.sig === onTimeline)
    .map((axis) => {
      const { sig, atoms, projected } = axis;
      const toggle = (): void => project(projecting(axes, sig, !projected));
      const focus = { 'data-focus': `project ${sig}` };
      if (!projected) return button(focus, toggle, `Project over ${sig}`);
      const end = iconButton('close', `Do not project over ${sig}`, toggle, focus);
      if (sig === onTimeline) return end;

      const position = positionOn(axis, frame);
      const step = (to: number): void => goTo(movedTo(axis, frame, to));
      const choices = atoms.map((atom) => [atom, atom] as const);
      return html(
        'div',
        { class: 'pv-stepper', role: 'group', 'aria-label': `Projection over ${sig}` },
        iconButton('left', `Earlier ${sig}`, () => step(position - 1), { 'aria-disabled': position === 0 }),
        atoms.length > 0
          ? dropdown(`Shown ${sig}`, choices, atoms[position], (atom) => step(atoms.indexOf(atom)))
          : html('span', { class: 'pv-muted' }, `no ${sig}`),
        iconButton('right', `Later ${sig}`, () => step(position + 1), {
          'aria-disabled': position + 1 >= atoms.length,
        }),
        end,
      );
    });
}
