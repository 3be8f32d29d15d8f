export { mapTree } from '../../util/json.js';
