import { main } from '../commands.js';

void main(process.argv.slice(2)).then((status) => process.exit(status));
