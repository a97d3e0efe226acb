import { Injectable } from '@angular/core';
import { IocService, Mutation } from 'ngx-ioc-state';
import { collection } from 'ngx-ioc-state/collection';

export const JOB_IDS: readonly number[] = Array.from({ length: 10_000 }, (_, index) => index + 1);

const TASKS = ['Resize', 'Index', 'Archive', 'Encrypt', 'Upload', 'Verify', 'Convert'];
const SUBJECTS = ['photos', 'invoices', 'logs', 'videos', 'reports'];

export interface Job {
  id: number;
  name: string;
  progress: number;
}

export interface JobsState {
  rows: Job[];
  updates: number;
}

/** The table's rows. The page provides this, so they are freed when the visitor leaves. */
@Injectable()
export class Jobs extends IocService<JobsState> {
  readonly rows = collection(this, 'rows');
  readonly updates = this.signal('updates');

  constructor() {
    super('jobs', { rows: JOB_IDS.map(createJob), updates: 0 });
  }

  @Mutation() advance(ids: readonly number[]): void {
    const jobs = [...new Set(ids)].flatMap((id) => this.rows.get(id) ?? []);
    this.rows.upsert(jobs.map((job) => ({ ...job, progress: (job.progress + 10) % 110 })));
    this.draft.updates += jobs.length;
  }

  @Mutation() resetCount(): void {
    this.draft.updates = 0;
  }
}

function createJob(id: number): Job {
  const name = `${TASKS[id % TASKS.length]} ${SUBJECTS[id % SUBJECTS.length]}`;
  return { id, name, progress: ((id * id * 7 + id) % 11) * 10 };
}
