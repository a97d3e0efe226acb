import { DraftNode, nodeOf, Scope } from './draft-node';
import { childOf, define, forEachEntry, isContainer, isKeyed, shallowCopy } from './values';

interface Link {
  readonly parent: DraftNode;
  readonly key: unknown;
  readonly child: DraftNode;
}

function childNode({ inserted, scope }: DraftNode, value: unknown): DraftNode | undefined {
  return nodeOf(value) ?? (inserted && isContainer(value) ? scope.adopt(value) : undefined);
}

/**
 * Gives each node that `nodes` lead to its `result` as plain data, and adds it to that list. A
 * node that leads to no change is its own base again. No step recurses, so neither a cycle nor
 * depth matters.
 *
 * `budget` is how many inserted values to search for drafts. The nodes of `ending` give up their
 * copies, which saves making another.
 */
export function resolve(nodes: DraftNode[], budget: number, ending?: Scope): void {
  const links: Link[] = [];
  for (const node of nodes) node.visit = links;

  for (const parent of nodes) {
    const { content, inserted, slots, members } = parent;
    const link = (value: unknown, key: unknown): void => {
      const child = childNode(parent, value);
      if (!child) return;
      parent.changed ||= inserted && child.proxy === value;
      links.push({ parent, key, child });
      if (child.visit !== links) nodes.push(child);
      child.visit = links;
    };
    parent.changed = parent.written || (inserted && parent.scope.isBorrowed(parent.base));

    if (inserted && (budget -= Array.isArray(content) ? content.length : 1) < 0) continue;
    if (isKeyed(content)) {
      content.forEach((value, key) => {
        link(members?.get(key) ?? key, key);
        link(value, key);
      });
    } else if (inserted || slots === 'any') {
      forEachEntry(content, link);
    } else if (slots) {
      for (const key of slots) link(childOf(content, key), key);
    }
  }

  // Children come after their parents, so only a cycle or a shared object needs a second round.
  for (let spreading = true; spreading;) {
    spreading = false;
    for (let index = links.length; index--;) {
      const { parent, child } = links[index];
      if (child.changed && !parent.changed) parent.changed = spreading = true;
    }
  }

  for (const node of nodes) {
    const { copy, content } = node;
    const reusesCopy = copy && node.scope === ending && !isKeyed(copy);
    node.result = node.changed ? (reusesCopy ? copy : shallowCopy(content)) : node.base;
  }
  let rebuilt: DraftNode | undefined;
  for (const { parent, key, child } of links) {
    if (!parent.changed || parent === rebuilt) continue;
    // Only a Map or a Set has keys that are not property keys.
    if (isKeyed(parent.result)) refill((rebuilt = parent), parent.result);
    else define(parent.result!, key as PropertyKey, child.result);
  }
}

/**
 * The usual end of a mutation, which needs no search: a node is found after its parent, so going
 * backwards finishes each child first.
 */
export function endTree(last: DraftNode | undefined): void {
  for (let node = last; node;) {
    // Each node in this list has a parent and a key, and one that is written has a copy.
    const { parent, key, previous, written }: DraftNode = node;
    node.end(written ? node.copy! : node.base);
    if (parent!.content[key!] === node.proxy) {
      define(parent!.content, key!, node.base);
      parent!.written ||= written;
    }
    node = previous;
  }
}

/** A key cannot be swapped in its place, so all are entered again, in order. */
function refill(node: DraftNode, result: Map<unknown, unknown> | Set<unknown>): void {
  const plain = (value: unknown): unknown => childNode(node, value)?.result ?? value;
  result.clear();
  forEachEntry(node.content, (value, key) => {
    const plainKey = plain(node.members?.get(key) ?? key);
    if (result instanceof Map) result.set(plainKey, plain(value));
    else result.add(plainKey);
  });
}
