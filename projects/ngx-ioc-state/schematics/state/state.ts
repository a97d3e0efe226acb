import {
  apply,
  empty,
  mergeWith,
  Rule,
  SchematicsException,
  Tree,
} from '@angular-devkit/schematics';
import { posix } from 'node:path';
import { findProject } from '../project';
import { namesFor } from './names';
import { serviceSource } from './service-source';
import { specSource } from './spec-source';
import { Variant } from './variant';

interface StateOptions extends Variant {
  name: string;
  path?: string;
  project?: string;
  skipTests: boolean;
}

/** Writes a state service and its spec. */
export function state(options: StateOptions): Rule {
  return async (tree) => {
    const folders = options.name.split(/[/\\]/);
    const names = namesFor(folders.pop() ?? '');
    const start = options.path ?? (await defaultFolder(tree, options.project));
    const file = posix.join('.', start, ...folders, names.file);
    if (file.startsWith('../')) {
      throw new SchematicsException(`"${options.name}" is outside the workspace.`);
    }

    const write: Rule = (files) => {
      files.create(`${file}.ts`, serviceSource(names, options));
      if (!options.skipTests) files.create(`${file}.spec.ts`, specSource(names, options));
    };
    // Merged, so that an existing file is a conflict that --force settles.
    return mergeWith(apply(empty(), [write]));
  };
}

async function defaultFolder(tree: Tree, project: string | undefined): Promise<string> {
  const { sourceRoot, isApplication } = await findProject(tree, project);
  return posix.join(sourceRoot, isApplication ? 'app' : 'lib');
}
