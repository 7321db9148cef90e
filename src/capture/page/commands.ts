// The calls that put something into a framebuffer.

import type { Label } from './labels.js';

/** A texture, a renderbuffer, or one of the canvas's own buffers. */
export type Attachment = object;

/** One of a multi-draw's parts, or all of a plain draw. `start` is a vertex number, or a byte offset into indices. */
export interface DrawSpan {
  start: number;
  count: number;
  instances: number;
}

export interface DrawCommand {
  kind: 'draw';
  /** Among its frame's draws, from 1. */
  number: number;
  mode: number;
  /** The type of its indices, if it has any. */
  type?: number;
  spans: DrawSpan[];
  run(): void;
  label?: Label;
}

export type Command =
  | DrawCommand
  | { kind: 'clear'; mask: number; run(): void }
  | { kind: 'blit'; mask: number }
  | { kind: 'copy'; to: Attachment };

/** Whether a draw has so few vertices that it may be a full-screen triangle or quad. */
export const isSmall = ({ spans }: DrawCommand): boolean =>
  spans.length === 1 && spans[0].count * spans[0].instances <= 6;
