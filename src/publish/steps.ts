export type { Read } from './input.js';
