// Repairing a wrong answer, and sorting wrong answers into classes.
import { equivalenceClasses, type Classification } from '../../explain/repair/classes.js';
import { findRepair, type Repair, type RepairProblem } from '../../explain/repair/repair.js';
import type { JobContext } from '../jobs.js';

export const markingJobs = {
  repair(job: RepairProblem, { engine, control }: JobContext): Repair | undefined {
    return findRepair(job, engine, control);
  },

  classify(job: Classification, { engine, control }: JobContext): number[] {
    return equivalenceClasses(job, engine, control);
  },
};
