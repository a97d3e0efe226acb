import { IocStateError, IocStateErrorCode, ɵchildOf } from 'ngx-ioc-state';

/** Wraps someone else's error, and repeats its message for those who are shown only ours. */
export function failure(code: IocStateErrorCode, problem: string, cause: unknown): IocStateError {
  const reason = ɵchildOf(cause, 'message') || ɵchildOf(cause, 'name') || cause;
  const detail = typeof reason === 'string' ? `: ${reason.replace(/\.$/, '')}` : '';
  return new IocStateError(code, problem + detail, { cause });
}

/** Leaves an error of ours as it is. */
export function coded(code: IocStateErrorCode, problem: string, cause: unknown): IocStateError {
  return cause instanceof IocStateError ? cause : failure(code, problem, cause);
}
