import { SchematicsException, Tree } from '@angular-devkit/schematics';
import { readWorkspace } from '@schematics/angular/utility';
import { posix } from 'node:path';

export interface Project {
  name: string;
  isApplication: boolean;
  root: string;
  sourceRoot: string;
}

/** The named project or, with no name, the workspace's only application. */
export async function findProject(tree: Tree, name: string | undefined): Promise<Project> {
  const { projects } = await readWorkspace(tree);
  const all = [...projects].map(([name, { root, sourceRoot, extensions }]) => ({
    name,
    isApplication: extensions['projectType'] === 'application',
    root,
    sourceRoot: sourceRoot ?? posix.join(root, 'src'),
  }));
  const matches = all.filter((project) => (name ? project.name === name : project.isApplication));
  if (matches.length === 1) return matches[0];

  const problem = name ? `There is no project "${name}".` : 'Which project is meant?';
  const names = [...projects.keys()].join(', ');
  throw new SchematicsException(`${problem} Pass --project with one of: ${names}.`);
}
