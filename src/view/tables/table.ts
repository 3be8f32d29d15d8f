export type { Cell, Item, Row, Table } from './tables.js';
