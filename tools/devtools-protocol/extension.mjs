// The extension's own page script and monitor reducer, joined as its background script joins them.
import { build } from 'esbuild';
import { readFileSync } from 'node:fs';
import { createRequire } from 'node:module';
import { fileURLToPath } from 'node:url';
import { compileFunction, createContext, runInContext } from 'node:vm';

const here = fileURLToPath(new URL('.', import.meta.url));
const pageScript = readFileSync(
  `${here}node_modules/electron-devtools-vendor/extensions/redux-devtools/page.bundle.js`,
  'utf8',
);
const { instances, nonReduxDispatch, stringifyJSON, LIFTED_ACTION, UPDATE_STATE } =
  await loadMonitor();

/** Bundled by file, since the packages' indexes also load their React views. */
async function loadMonitor() {
  const core = './node_modules/@redux-devtools/app-core/lib';
  const bundle = (contents, plugins) =>
    build({
      stdin: { contents, resolveDir: here },
      bundle: true,
      format: 'cjs',
      write: false,
      plugins,
    });
  const coreExports = ['reducers/instances', 'utils/stringifyJSON', 'constants/actionTypes']
    .map((file) => `export * from '${core}/${file}.js';`)
    .join('');
  const slimCore = {
    name: 'slim-core',
    setup(builder) {
      builder.onResolve({ filter: /^@redux-devtools\/app-core$/ }, ({ path }) => ({
        path,
        namespace: 'slim',
      }));
      builder.onLoad({ filter: /./, namespace: 'slim' }, () => ({
        contents: coreExports,
        resolveDir: here,
      }));
    },
  };
  const { outputFiles } = await bundle(
    `${coreExports} export * from './node_modules/@redux-devtools/app/lib/utils/monitorActions.js';`,
    [slimCore],
  );
  const module = {};
  compileFunction(outputFiles[0].text, ['module', 'require'])(
    module,
    createRequire(import.meta.url),
  );
  return module.exports;
}

/** Installs the extension on `globalThis`, with the given settings from its options page. */
export function installExtension(settings) {
  const listeners = new Set();
  const posted = [];
  let state = instances(undefined, { type: 'start' });
  const store = {
    getState: () => ({ instances: state }),
    dispatch: (action) => (state = instances(state, action)),
  };

  const page = createContext({
    console,
    setTimeout,
    clearTimeout,
    document: { title: 'The page' },
    location: { href: 'http://localhost/' },
    devToolsOptions: settings,
    addEventListener: (type, listener) => type === 'message' && listeners.add(listener),
    postMessage(message) {
      const request = structuredClone(message);
      posted.push(request);
      if (['INIT_INSTANCE', 'ERROR'].includes(request.type)) return;
      store.dispatch({ type: UPDATE_STATE, request, id: 'tab' });
    },
  });
  const window = runInContext('globalThis.window = globalThis.self = globalThis', page);
  runInContext(pageScript, page);
  globalThis.__REDUX_DEVTOOLS_EXTENSION__ = page.__REDUX_DEVTOOLS_EXTENSION__;

  const tell = (data) => {
    for (const listener of listeners) {
      listener({ source: window, data: { ...data, source: '@devtools-extension' } });
    }
  };
  const order = (message, action, text) => {
    store.dispatch({ type: LIFTED_ACTION, message, action, state: text });
    const id = state.current;
    const stateText = nonReduxDispatch(store, message, id, action, text);
    tell({ type: message, payload: action, state: stateText, id: `${id}` });
  };
  const lifted = () => state.states[state.current];

  return {
    posted,
    lifted,
    options: () => state.options[state.current],
    types: () => lifted().stagedActionIds.map((id) => lifted().actionsById[id].action.type),
    states: () => lifted().computedStates.map((computed) => computed.state),
    click: (type, fields) => order('DISPATCH', { type, ...fields }),
    type: (text) => order('ACTION', text),
    export: () => stringifyJSON(lifted(), state.options[state.current].serialize),
    import: (text) => order('IMPORT', undefined, text),
    /** The browser stops the background script, and the user then opens the monitor. */
    sleepAndWake() {
      state = instances(undefined, { type: 'start' });
      tell({ type: 'START' });
    },
  };
}
