export { iocMiddleware } from './ioc-middleware';
export { iocReducer } from './ioc-reducer';
export { reduxBridge, type ReduxBridgeOptions } from './redux-bridge';
