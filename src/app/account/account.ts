import { isPlatformServer } from '@angular/common';
import { DOCUMENT, inject, Injectable, PLATFORM_ID, REQUEST } from '@angular/core';
import { InvokeOrder, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { ACCOUNT_COOKIE, AccountId, accountIn } from '../../contract/account';

/**
 * Whose data this tab shows. A switch is a sign-out and a sign-in: `account.leave` sets off the
 * reset, and each tab then enters the account that the cookie names.
 */
@InvokeOrder(0)
@Injectable({ providedIn: 'root' })
export class Account extends IocService<{ id: AccountId | null }> {
  private readonly document = inject(DOCUMENT);
  private readonly request = inject(REQUEST);
  private readonly onServer = isPlatformServer(inject(PLATFORM_ID));

  readonly id = this.signal('id');

  constructor() {
    super('account', { id: null });
  }

  start(): void {
    if (!this.id()) this.followCookie();
    // Back can bring a page out of the browser's cache that was rendered before a switch.
    else if (this.id() !== this.chosen()) this.leave();
  }

  switchTo(id: string): void {
    this.document.cookie = `${ACCOUNT_COOKIE}=${id}; path=/; samesite=lax`;
    if (this.id() !== this.chosen()) this.leave();
  }

  @Mutation() private enter(id: AccountId): void {
    this.draft.id = id;
  }

  @Mutation() private leave(): void {
    this.draft.id = null;
  }

  @OnMutation('ioc.reset')
  private followCookie(): void {
    this.enter(this.chosen());
  }

  private chosen(): AccountId {
    const cookies = this.onServer ? this.request?.headers.get('cookie') : this.document.cookie;
    return accountIn(cookies ?? '');
  }
}
