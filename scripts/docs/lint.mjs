import { Linter } from 'eslint';
import { parser } from 'typescript-eslint';
import { loadPlugin } from '../eslint-plugin.mjs';

const MARKER = /\/\/ Reported: ([\w-]+)$/;

/** Where the lint rules disagree with the examples. They must report the marked lines, and no other. */
export function lintExamples(examples) {
  const linter = new Linter();
  const config = [
    {
      files: ['**/*.ts'],
      languageOptions: { parser },
      linterOptions: { reportUnusedDisableDirectives: 'off' },
    },
    loadPlugin().configs.recommended,
  ];
  return examples.flatMap(({ file, code, path, line }) => {
    const marked = code.split('\n').map((text) => MARKER.exec(text)?.[1]);
    const messages = linter.verify(code, config, file);
    const isFor = (message, index) =>
      message.line === index + 1 && message.ruleId === `ngx-ioc-state/${marked[index]}`;
    return [
      ...messages
        .filter((message) => !isFor(message, message.line - 1))
        .map((each) => `${path}:${line + each.line - 1}: ${each.message} (${each.ruleId})`),
      ...marked.flatMap((rule, index) =>
        rule && !messages.some((message) => isFor(message, index))
          ? `${path}:${line + index}: ${rule} does not report this line`
          : [],
      ),
    ];
  });
}
