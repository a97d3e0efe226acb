import { inject, Injectable } from '@angular/core';
import { applyEach, form, maxLength, validate } from '@angular/forms/signals';
import { field, IocService, Mutation, OnMutation } from 'ngx-ioc-state';
import { undoable } from 'ngx-ioc-state/history';
import { Card, CardFields, LIMITS } from '../../contract/card';
import { Board } from '../board/board';
import { fieldsOf, sameFields, tidy } from './card-fields';
import { Drafts } from './drafts';

export interface EditorState {
  id: string;
  fields: CardFields;
}

/** One open dialog's state. It is scoped: it starts and ends with the component that provides it. */
@Injectable()
export class Editor extends IocService<EditorState> {
  private readonly board = inject(Board);
  private readonly drafts = inject(Drafts);

  readonly history = undoable(this, { keys: ['fields'], groupMs: 500 });
  readonly form = form(field(this, 'fields'), (path) => {
    validate(path.title, ({ value }) =>
      value().trim() ? undefined : { kind: 'required', message: 'Give the card a title.' },
    );
    maxLength(path.title, LIMITS.title);
    maxLength(path.notes, LIMITS.notes);
    applyEach(path.steps, (step) => maxLength(step.text, LIMITS.step));
  });

  constructor() {
    const fields: CardFields = { title: '', notes: '', priority: 'normal', steps: [] };
    super('editor', { id: '', fields }, { scoped: true });
  }

  open(card: Card): void {
    this.mutate({ id: card.id, fields: this.drafts.unsent(card) ?? fieldsOf(card) }, 'editor.open');
    this.history.clear();
  }

  save(card: Card): void {
    const { fields } = this.state();
    if (!sameFields(fields, card)) void this.board.edit(card.id, tidy(fields));
  }

  @Mutation() addStep(): void {
    this.draft.fields.steps.push({ text: '', done: false });
  }

  @Mutation() removeStep(index: number): void {
    this.draft.fields.steps.splice(index, 1);
  }

  @OnMutation(['editor.fields', 'editor.removeStep', 'editor.undo', 'editor.redo'])
  private keepDraft(): void {
    const { id, fields } = this.state();
    const card = this.board.cards.get(id);
    if (card) this.drafts.keep(card, fields);
  }
}
