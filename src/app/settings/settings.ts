import { Injectable } from '@angular/core';
import { persist } from 'ngx-ioc-state/persist';
import { stateful } from 'ngx-ioc-state/plain';
import { asObject, asOneOf, asText } from '../../contract/checks';

export const THEMES = ['system', 'light', 'dark'] as const;
export const DENSITIES = ['comfortable', 'compact'] as const;
export const MAX_NAME = 40;

/** An ordinary class: `stateful` makes its fields state, and assignments mutations. */
@Injectable({ providedIn: 'root' })
export class Settings {
  theme: (typeof THEMES)[number] = 'system';
  density: (typeof DENSITIES)[number] = 'comfortable';
  name = '';

  constructor() {
    stateful(this, 'settings');
    persist(this, { validate: parseSettings });
  }

  get author(): string {
    return this.name.trim() || 'You';
  }

  get boardTitle(): string {
    return this.name.trim() ? `${this.author}’s board` : 'Task board';
  }

  rename(name: string): void {
    this.name = name;
  }
}

function parseSettings(stored: unknown): Pick<Settings, 'theme' | 'density' | 'name'> {
  const { theme, density, name } = asObject(stored, 'settings');
  return {
    theme: asOneOf(theme, 'theme', THEMES),
    density: asOneOf(density, 'density', DENSITIES),
    name: asText(name, 'name', MAX_NAME),
  };
}
