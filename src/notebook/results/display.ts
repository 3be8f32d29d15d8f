// A running cell's outputs.
import { capitalised, counted } from '../../util/wording.js';
import type { JobProgress } from '../../runner/jobs.js';
import type { Diagnostic } from '../../syntax/diagnostic.js';
import { withoutMath } from '../../view/output/html-style.js';
import type { ExecuteListener, MimeBundle, Report } from '../api.js';
import { lineBundle, warningsBundle, type Tone } from './bundles.js';

const PROGRESS_AFTER_MS = 1000;
const PROGRESS_EVERY_MS = 500;
const WARNINGS_SHOWN = 20;

/** Display ids are never saved. The prefix keeps a new kernel from updating the outputs of an old one. */
const ID_PREFIX = `pewter-${Math.random().toString(36).slice(2)}-`;
let slots = 0;

/** One output that can be filled again and again. */
interface Slot {
  fill(data: MimeBundle): void;
}

export class Display {
  /** Shows progress. The next output takes its place, so that no timing is left to be saved. */
  private progress: Slot | undefined;
  private timer: ReturnType<typeof setTimeout> | undefined;
  private latest: JobProgress | undefined;

  constructor(
    private readonly listener: ExecuteListener,
    private readonly isWatched: boolean,
  ) {}

  /** Shows progress from a second from now, until the next output. `view` is given the line that says how the job is doing. */
  expectWork(view: (progress: string) => MimeBundle = lineBundle): void {
    clearTimeout(this.timer);
    this.latest = undefined;
    if (!this.isWatched) return;
    const started = performance.now();
    const tick = (): void => {
      this.progress ??= this.newSlot();
      this.progress.fill(view(progressText(this.latest, (performance.now() - started) / 1000)));
      this.timer = setTimeout(tick, PROGRESS_EVERY_MS);
    };
    this.timer = setTimeout(tick, PROGRESS_AFTER_MS);
  }

  readonly onProgress = (progress: JobProgress): void => {
    this.latest = progress;
  };

  show(data: MimeBundle): Slot {
    clearTimeout(this.timer);
    const slot = this.progress ?? this.newSlot();
    this.progress = undefined;
    slot.fill(data);
    return slot;
  }

  line(text: string, tone?: Tone): void {
    this.show(lineBundle(text, tone));
  }

  value(data: MimeBundle): void {
    if (this.progress) this.show(data);
    else this.listener.output({ type: 'execute_result', data: asText(data) });
    clearTimeout(this.timer);
  }

  warn(warnings: readonly Diagnostic[]): void {
    if (warnings.length === 0) return;
    this.show(warningsBundle(warnings.slice(0, WARNINGS_SHOWN)));
    if (warnings.length > WARNINGS_SHOWN) this.line(`… and ${warnings.length - WARNINGS_SHOWN} more warnings.`);
    for (const diagnostic of warnings) this.report({ kind: 'diagnostic', diagnostic });
  }

  report(report: Report): void {
    this.listener.report?.(report);
  }

  /** No output can be taken back, so progress that nothing replaced is left blank. */
  close(): void {
    clearTimeout(this.timer);
    if (this.progress) this.show({ 'text/plain': '' });
  }

  private newSlot(): Slot {
    const displayId = ID_PREFIX + slots++;
    let type: 'display_data' | 'update_display_data' = 'display_data';
    return {
      fill: (data) => {
        this.listener.output({ type, data: asText(data), displayId });
        type = 'update_display_data';
      },
    };
  }
}

function asText(data: MimeBundle): MimeBundle {
  const html = data['text/html'];
  return typeof html === 'string' ? { ...data, 'text/html': withoutMath(html) } : data;
}

function progressText(progress: JobProgress | undefined, seconds: number): string {
  const time = `${Math.floor(seconds)} s`;
  if (!progress) return `Working… ${time}`;
  const { phase, variables, clauses, length, covered, settled } = progress;
  const parts = [
    length !== undefined && `traces of length ${length}`,
    covered && `none of length ${covered.from} to ${covered.to}`,
    settled && `none with up to ${counted(settled.atoms, 'atom')}`,
    variables > 0 && `${variables.toLocaleString('en')} variables, ${clauses.toLocaleString('en')} clauses`,
    time,
  ];
  return `${capitalised(phase)}… ${parts.filter(Boolean).join('; ')}`;
}
