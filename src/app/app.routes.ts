import { Routes } from '@angular/router';

export const routes: Routes = [
  {
    path: '',
    title: 'Task board',
    loadComponent: () => import('./board/board-page').then((file) => file.BoardPage),
  },
  {
    path: 'archive',
    title: 'Archive · Task board',
    loadComponent: () => import('./archive/archive-page').then((file) => file.ArchivePage),
  },
  {
    path: 'archive/:id',
    title: 'Card · Task board',
    loadComponent: () => import('./archive/card-page').then((file) => file.CardPage),
  },
  {
    path: 'table',
    title: '10,000 rows · Task board',
    loadComponent: () => import('./table/table-page').then((file) => file.TablePage),
  },
  {
    path: 'settings',
    title: 'Settings · Task board',
    loadComponent: () => import('./settings/settings-page').then((file) => file.SettingsPage),
  },
  { path: '**', redirectTo: '' },
];
