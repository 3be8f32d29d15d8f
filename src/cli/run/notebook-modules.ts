export { runModelFile as runWithNotebooks } from './model-file.js';
