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
import { QUERY_CLASSES, queryServiceSource, querySpecSource } from './query-source';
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
    if (options.query && options.persist) {
      throw new SchematicsException(
        "--query and --persist do not combine: the server's answers would overwrite the stored rows. Generate one service with each.",
      );
    }
    const folders = options.name.split(/[/\\]/);
    const names = namesFor(folders.pop() ?? '', options.query ? QUERY_CLASSES : []);
    const start = options.path ?? (await defaultFolder(tree, options.project));
    const file = posix.join('.', start, ...folders, names.file);
    if (file.startsWith('../')) {
      throw new SchematicsException(`"${options.name}" is outside the workspace.`);
    }

    const [service, spec] = options.query
      ? [queryServiceSource, querySpecSource]
      : [serviceSource, specSource];
    const write: Rule = (files) => {
      files.create(`${file}.ts`, service(names, options));
      if (!options.skipTests) files.create(`${file}.spec.ts`, spec(names, options));
    };
    // Merged, so that an existing file is a conflict that --force settles.
    return mergeWith(apply(empty(), [write]));
  };
}

async function defaultFolder(tree: Tree, project: string | undefined): Promise<string> {
  const { sourceRoot, isApplication } = await findProject(tree, project);
  return posix.join(sourceRoot, isApplication ? 'app' : 'lib');
}
