/**
 * The page's rules can reach the host, and be inherited from it, so the section starts afresh.
 * Sizes are in px, since rem follows the page. A row's height is `ROW_HEIGHT`.
 */
export const STYLES = `
:host { position: fixed; right: 0; bottom: 0; z-index: 2147483647 }
section {
  all: initial; direction: ltr; color-scheme: light dark; box-sizing: border-box;
  --line: light-dark(#c9ced6, #454c59); --soft: light-dark(#eef1f5, #2a303b);
  --accent: light-dark(#1650b8, #8fb8ff); --dim: light-dark(#555d6b, #aab2c0);
  display: flex; flex-direction: column; max-width: 100vw; overflow: hidden;
  font: 13px/20px system-ui, sans-serif; color: light-dark(#1a1f29, #e8ebf0);
  background: light-dark(#fff, #1c212a); border: 1px solid var(--line);
  border-radius: 8px 0 0; box-shadow: 0 0 16px #0003;
}
.open { width: 520px; height: min(600px, 65dvh) }
* { box-sizing: border-box }
[hidden] { display: none !important }
:focus-visible { outline: 2px solid var(--accent); outline-offset: -2px }
button, input {
  font: inherit; color: inherit; min-height: 32px; padding: 0 10px; background: none;
  border: 1px solid var(--line); border-radius: 5px;
}
button { flex: none; cursor: pointer }
input { flex: 1; min-width: 0 }
@media (pointer: coarse) { input { font-size: 16px } }
p { margin: 12px; color: var(--dim) }
ul { margin: 0; padding: 0; list-style: none }
del, ins { padding: 0 3px; border-radius: 3px }
del { background: light-dark(#ffe0e0, #5a2428) }
ins { background: light-dark(#d7f5dd, #1c4a2a); text-decoration: none }
.bar { display: flex; align-items: center; justify-content: space-between; gap: 8px; padding: 6px 8px }
.bar > span, strong, .name, .value { overflow: hidden; text-overflow: ellipsis; white-space: pre }
.head { background: var(--soft) }
.banner { background: light-dark(#fff1c2, #4d3f10) }
button:disabled { color: var(--dim); cursor: default }
[role=tablist] { display: flex; min-width: 0; overflow-x: auto }
[role=tab] { padding: 0 6px; border-color: transparent; border-radius: 0; color: var(--dim) }
[role=tab][aria-selected=true] { color: var(--accent); border-bottom: 2px solid }
.body, [role=tabpanel] { display: flex; flex-direction: column; flex: 1; min-height: 0 }
.list { flex: 1; min-height: 28px; overflow: hidden auto; overscroll-behavior: contain }
.canvas { position: relative }
.row, li { font-family: ui-monospace, monospace; font-size: 12px }
.row {
  position: absolute; left: 0; right: 0; height: 28px; padding-right: 8px;
  display: flex; align-items: center; gap: 6px; cursor: pointer;
}
.row:hover, .row[aria-selected=true] { background: var(--soft) }
.list:focus-visible [aria-selected=true] { outline: 1px solid var(--accent); outline-offset: -1px }
[aria-current=true] { box-shadow: inset 3px 0 var(--accent) }
.mark { flex: none; min-width: 1ch; color: var(--dim) }
.name { flex: none; max-width: 70%; color: var(--accent) }
.details {
  flex: 0 1 55%; min-height: 0; overflow: auto; overflow-wrap: anywhere; padding: 0 8px 8px;
  border-top: 1px solid var(--line);
}
.details .bar { padding-inline: 0 }
.details .name { white-space: normal }
.details .list { max-height: 196px; margin: 6px -8px 0; overscroll-behavior: auto }
.title { margin-top: 4px; font-size: 11px; font-weight: 600; color: var(--dim) }
`;
