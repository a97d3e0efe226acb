/** @jest-environment node */
import '../../test/server-dom';
import '@angular/compiler';
import {
  Component,
  inject,
  Injectable,
  InjectionToken,
  provideZonelessChangeDetection,
} from '@angular/core';
import { bootstrapApplication } from '@angular/platform-browser';
import { provideServerRendering, renderApplication } from '@angular/platform-server';
import { action, IocService } from 'ngx-ioc-state';

const RESPONSE = new InjectionToken<Promise<string>>('response');

@Injectable({ providedIn: 'root' })
class Greeting extends IocService<{ text: string }> {
  private readonly response = inject(RESPONSE);
  readonly load = action(this, 'greeting.load', async () =>
    this.mutate({ text: await this.response }),
  );
  constructor() {
    super('greeting', { text: 'loading' });
    this.load();
  }
}

@Component({ selector: 'app-root', template: '<p>{{ greeting.state().text }}</p>' })
class App {
  readonly greeting = inject(Greeting);
}

function render(response: Promise<string>) {
  const providers = [
    provideZonelessChangeDetection(),
    provideServerRendering(),
    { provide: RESPONSE, useValue: response },
  ];
  return renderApplication((context) => bootstrapApplication(App, { providers }, context), {
    document: '<app-root></app-root>',
  });
}

it('waits for actions in overlapping zoneless renders, each with its own state', async () => {
  jest.spyOn(console, 'log').mockImplementation();
  const fast = render(new Promise((resolve) => setTimeout(resolve, 20, 'fast')));
  const slow = render(fast.then(() => 'slow'));
  expect(await fast).toContain('<p>fast</p>');
  expect(await slow).toContain('<p>slow</p>');
});
