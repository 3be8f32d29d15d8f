// Every job, by name. A job is a function from plain data and a JobContext to plain data, or to a promise of it.
import { actionJobs } from './actions.js';
import { drawingJobs } from './drawing.js';
import { explainingJobs } from './explaining.js';
import { markingJobs } from './marking.js';
import { solvingJobs } from './solving.js';

export const JOBS = {
  ...solvingJobs,
  ...explainingJobs,
  ...drawingJobs,
  ...actionJobs,
  ...markingJobs,
};
