import { ChangeDetectionStrategy, Component, inject } from '@angular/core';
import { AccountId, ACCOUNTS } from '../../contract/account';
import { Account } from './account';

@Component({
  selector: 'app-account-picker',
  template: `
    <!-- Without autocomplete="off", Back would have the browser put an old choice here. -->
    <select
      #picker
      class="button"
      aria-label="Account"
      autocomplete="off"
      (change)="account.switchTo(picker.value)"
    >
      @for (id of ids; track id) {
        @let isCurrent = id === account.id();
        <!-- The attribute is for the server's HTML; once used, a list follows only the property. -->
        <option [value]="id" [selected]="isCurrent" [attr.selected]="isCurrent ? '' : null">
          {{ names[id] }}
        </option>
      }
    </select>
  `,
  changeDetection: ChangeDetectionStrategy.OnPush,
})
export class AccountPicker {
  protected readonly account = inject(Account);
  protected readonly ids = ACCOUNTS;
  protected readonly names: Record<AccountId, string> = {
    design: 'Design team',
    support: 'Support team',
  };
}
