export { type IMutation, Mutation, OnMutation } from 'ngx-ioc-state';
export { IocService } from './ioc-service';
export {
  type IDetectable,
  type IListState,
  type ILoadableState,
  ListStateService,
} from './list-state-service';
