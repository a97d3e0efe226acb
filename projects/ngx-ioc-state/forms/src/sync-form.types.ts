// Type tests: `npm run typecheck` compiles this file, and nothing runs it.
import { FormBuilder, FormControl, FormGroup, UntypedFormGroup } from '@angular/forms';
import { IocService } from 'ngx-ioc-state';
import { syncForm } from 'ngx-ioc-state/forms';
import { stateful } from 'ngx-ioc-state/plain';

interface Order {
  sort: 'asc' | 'desc';
  paid: boolean;
  day: Date | null;
  note?: string;
  lines: readonly { id: string; price: number }[];
}
declare const service: IocService<{ order: Order; search: string }>;
declare const fb: FormBuilder;

syncForm(service, 'search', new FormControl(''));
syncForm(service, 'order', new UntypedFormGroup({}));
syncForm(service, 'order', fb.group({ sort: 'asc', paid: false, day: new Date(), note: '' }));
syncForm(service, 'order', fb.group({ lines: fb.array([fb.nonNullable.group({ price: 0 })]) }));
// @ts-expect-error no such key
syncForm(service, 'other', new FormControl(''));
// @ts-expect-error the key holds a string
syncForm(service, 'search', new FormControl(1));
// @ts-expect-error a price is a number
syncForm(service, 'order', fb.group({ lines: fb.array([fb.group({ price: '' })]) }));
// @ts-expect-error a form's value is no control
syncForm(service, 'search', '');

export class Plain {
  address = { city: '' };
  readonly self = stateful(this, 'plain');
  readonly form = new FormGroup({ city: new FormControl('') });
  readonly stop = syncForm(this, 'address', this.form);
}
