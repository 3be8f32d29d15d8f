// The plugins of the extension for JupyterLab, Notebook 7 and JupyterLite.
import { coursePlugin } from './course/plugin.js';
import { editorPlugin, languagePlugin } from './editor/plugin.js';
import { lensPlugin } from './lens/plugin.js';
import { marksPlugin } from './link/marks.js';
import { notebooksPlugin } from './link/notebooks.js';
import { resultsPlugin } from './results/plugin.js';

export default [languagePlugin, notebooksPlugin, editorPlugin, resultsPlugin, marksPlugin, coursePlugin, lensPlugin];
