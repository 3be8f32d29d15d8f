export { nearest } from '../../syntax/spelling.js';
