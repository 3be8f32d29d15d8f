export { truth } from '../typing/unresolved.js';
