export type RequestChannel = 'shell' | 'control';

export interface Listener {
  onFrames(channel: RequestChannel, frames: readonly Buffer[]): void;
  /** A client has subscribed to iopub. */
  onSubscription(topic: Buffer): void;
}

/** Carries frames, and answers the heartbeat by itself. */
export interface Transport {
  listen(listener: Listener): void;
  /** Keeps the order of each channel and drops nothing. */
  send(channel: RequestChannel | 'iopub', frames: readonly Buffer[]): void;
  /** Sends what is queued first. */
  close(): Promise<void>;
}
