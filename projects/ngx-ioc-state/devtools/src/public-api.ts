export { devtools, type DevtoolsOptions } from './extension/devtools';
export { IocInspector } from './inspector/ioc-inspector';
export { logger } from './logger';
