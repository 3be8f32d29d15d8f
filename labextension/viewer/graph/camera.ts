import { select, zoom, zoomIdentity, type D3ZoomEvent, type ZoomTransform } from 'd3';

const ZOOM_STEP = 1.3;
const PAN_STEP = 40;

export const ARROWS: Readonly<Record<string, readonly [number, number] | undefined>> = {
  ArrowLeft: [-1, 0],
  ArrowRight: [1, 0],
  ArrowUp: [0, -1],
  ArrowDown: [0, 1],
};

/** The plain wheel and a single finger belong to the page's scroll. A pinch on a touchpad comes as Ctrl+wheel. */
function isForCamera(event: WheelEvent | MouseEvent | TouchEvent): boolean {
  if ('touches' in event) return event.touches.length > 1;
  if (event.type === 'wheel') return event.ctrlKey || event.metaKey;
  return event.button === 0;
}

/** A mouse's notch is a hundred times a touchpad's step, so it is capped. */
function wheelDelta(event: WheelEvent): number {
  return Math.max(-0.3, Math.min(0.3, -event.deltaY * (event.deltaMode === 0 ? 0.02 : 0.1)));
}

/** Pans and zooms one picture. The `viewBox` does the fitting, so at rest the transform is the identity. */
export class Camera {
  private readonly behaviour = zoom<SVGSVGElement, unknown>()
    .scaleExtent([0.2, 24])
    .clickDistance(4)
    .touchable(true)
    .filter(isForCamera)
    .wheelDelta(wheelDelta);
  private following = false;

  constructor(
    private readonly canvas: SVGSVGElement,
    stage: SVGGElement,
    onMove: (transform: ZoomTransform) => void,
  ) {
    this.behaviour.on('zoom', ({ transform }: D3ZoomEvent<SVGSVGElement, unknown>) => {
      stage.setAttribute('transform', transform.toString());
      if (!this.following) onMove(transform);
    });
    select(canvas).call(this.behaviour).on('dblclick.zoom', null);
  }

  zoom(direction: 1 | -1): void {
    this.behaviour.scaleBy(select(this.canvas), ZOOM_STEP ** direction);
  }

  centreOn(x: number, y: number): void {
    this.behaviour.translateTo(select(this.canvas), x, y);
  }

  /** Takes another camera's position, without reporting a move. */
  follow(transform: ZoomTransform = zoomIdentity): void {
    this.following = true;
    this.behaviour.transform(select(this.canvas), transform);
    this.following = false;
  }

  /** Returns whether the key was one of the camera's. */
  press(key: string): boolean {
    const arrow = ARROWS[key];
    if (arrow) this.behaviour.translateBy(select(this.canvas), -arrow[0] * PAN_STEP, -arrow[1] * PAN_STEP);
    else if (key === '+' || key === '=') this.zoom(1);
    else if (key === '-') this.zoom(-1);
    else return false;
    return true;
  }
}
