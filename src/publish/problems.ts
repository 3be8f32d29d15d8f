export { Obstacle, renderAll } from './input.js';
