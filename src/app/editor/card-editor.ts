import {
  afterNextRender,
  ChangeDetectionStrategy,
  Component,
  ElementRef,
  inject,
  Injector,
  input,
  OnInit,
  output,
  viewChild,
} from '@angular/core';
import { FormField } from '@angular/forms/signals';
import { Card, LIMITS } from '../../contract/card';
import { Icon } from '../ui/icon';
import { Drafts } from './drafts';
import { Editor } from './editor';

@Component({
  selector: 'app-card-editor',
  imports: [FormField, Icon],
  providers: [Editor],
  templateUrl: './card-editor.html',
  styleUrl: './card-editor.css',
  changeDetection: ChangeDetectionStrategy.OnPush,
  // On the document, since undoing can remove or disable the control that has the focus.
  host: { '(document:keydown)': 'onKey($event)' },
})
export class CardEditor implements OnInit {
  private readonly injector = inject(Injector);
  private readonly dialog = viewChild.required<ElementRef<HTMLDialogElement>>('dialog');
  protected readonly editor = inject(Editor);
  protected readonly drafts = inject(Drafts);

  readonly card = input.required<Card>();
  readonly closed = output();

  protected readonly maxSteps = LIMITS.steps;
  protected readonly priorities = [
    { value: 'low', label: 'Low' },
    { value: 'normal', label: 'Normal' },
    { value: 'high', label: 'High' },
  ];

  constructor() {
    afterNextRender(() => {
      this.dialog().nativeElement.showModal();
      this.editor.form.title().focusBoundControl();
    });
  }

  ngOnInit(): void {
    this.editor.open(this.card());
  }

  protected save(event: Event): void {
    event.preventDefault();
    const { form } = this.editor;
    if (form().invalid()) return form.title().focusBoundControl();
    this.editor.save(this.card());
    this.close();
  }

  protected discard(): void {
    this.drafts.discard(this.card().id);
    this.close();
  }

  protected close(): void {
    this.dialog().nativeElement.close();
  }

  protected addStep(): void {
    const { steps } = this.editor.form;
    this.editor.addStep();
    afterNextRender(() => steps[steps.length - 1].text().focusBoundControl(), {
      injector: this.injector,
    });
  }

  protected onKey(event: KeyboardEvent): void {
    const key = event.key.toLowerCase();
    if (!(event.ctrlKey || event.metaKey) || event.altKey || !['z', 'y'].includes(key)) return;
    // Or the browser would also undo the text box on its own.
    event.preventDefault();
    if (key === 'y' || event.shiftKey) this.editor.history.redo();
    else this.editor.history.undo();
  }
}
