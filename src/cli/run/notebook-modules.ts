// Runs an .als or .md file that opens a notebook. Its modules are found as a notebook's are.
import { sep } from 'node:path';
import { checkSource } from '../../model/check.js';
import { FileStore } from '../../notebook/document/files.js';
import { Workspace } from '../../notebook/document/workspace.js';
import { decodeText } from '../../syntax/decode.js';
import { readOnlyFiles } from '../host/files.js';
import type { Runner } from './file.js';
import { runCommands } from './model-file.js';

export const runWithNotebooks: Runner = (target, bytes, read, settings, reporter) => {
  const source = { name: target.file.replaceAll(sep, '/'), text: decodeText(bytes) };
  const workspace = new Workspace(new FileStore(readOnlyFiles('.', read)));
  return runCommands(checkSource(source, workspace.resolverFor(source)), target, settings, reporter);
};
