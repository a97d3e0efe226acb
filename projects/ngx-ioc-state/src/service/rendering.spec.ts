import { AsyncPipe } from '@angular/common';
import { Component, inject, OnInit } from '@angular/core';
import { TestBed } from '@angular/core/testing';
import { Box, setUp } from '../../test/kit';

@Component({ selector: 'app-child', template: '' })
class Child implements OnInit {
  readonly page = inject(Box);
  ngOnInit() {
    this.page.edit({ title: 'new' });
  }
}

@Component({
  imports: [Child, AsyncPipe],
  template: `{{ page.listen('title') | async }}<app-child />`,
})
class WithPipe {
  readonly page = inject(Box);
}

@Component({ imports: [Child], template: `{{ title() }}<app-child />` })
class WithSignal {
  readonly title = inject(Box).signal('title');
}

describe('a child that writes in ngOnInit', () => {
  beforeEach(() => setUp({ provide: Box, useFactory: () => new Box('page', { title: 'old' }) }));

  it('causes NG0100 in a parent with the async pipe', () => {
    expect(() => TestBed.createComponent(WithPipe).detectChanges()).toThrow('NG0100');
  });

  it('updates a parent with a signal', () => {
    const fixture = TestBed.createComponent(WithSignal);
    fixture.detectChanges();
    expect(fixture.nativeElement.textContent).toBe('new');
  });
});
