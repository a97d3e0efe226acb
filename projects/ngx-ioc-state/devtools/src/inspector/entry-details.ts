import { Entry } from '../recording/entry';
import { Difference, differences } from './difference';
import { button, element, span } from './dom';
import { ValueTree } from './value-tree';

const MAX_DIFFERENCES = 50;
const MAX_TYPES = 10;

/** What caused an entry, what it changed, and its payload. */
export function entryDetails(entry: Entry, travel: () => void): Node[] {
  const { mutation, causes, step } = entry;
  const { type, payload } = mutation;
  const changes = differences(step.before, step.after, MAX_DIFFERENCES + 1);
  const lines = changes.slice(0, MAX_DIFFERENCES).map(changeLine);
  if (changes.length > lines.length) lines.push(element('li', {}, 'and more'));

  const nodes: Node[] = [
    element('div', { class: 'bar' }, element('strong', {}, type), button('Travel here', travel)),
  ];
  const section = (title: string, content: Node | string): number =>
    nodes.push(element('div', { class: 'title' }, title), element('div', {}, content));

  if (causes.length) section('Caused by', [...causes].reverse().join(' → '));
  if (step.types.length > 1) {
    const more = step.types.length > MAX_TYPES ? ', …' : '';
    section('In one commit', step.types.slice(0, MAX_TYPES).join(', ') + more);
  }
  section('Changes', lines.length ? element('ul', {}, ...lines) : 'None');
  if (payload !== undefined) {
    const tree = new ValueTree('Payload');
    tree.show({ payload });
    nodes.push(tree.element);
  }
  return nodes;
}

function changeLine({ path, before, after }: Difference): HTMLElement {
  const line = element('li', {}, span('name', path));
  if (before) line.append(' ', element('del', {}, before));
  if (before && after) line.append(' →');
  if (after) line.append(' ', element('ins', {}, after));
  return line;
}
