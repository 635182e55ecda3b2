/** A node of a directed graph. */
export interface Vertex<V> {
  readonly needs: readonly V[];
  /** Vertices have the same number if each can be reached from the other. */
  group: number;
}

/** Tarjan's strongly connected components, each after all that it needs. It has its own stack, since a chain may be long. */
export function groupsFrom<V extends Vertex<V>>(root: V): V[][] {
  const groups: V[][] = [];
  const positions = new Map<V, number>();
  const waiting: V[] = [];
  const frames: { readonly vertex: V; readonly position: number; lowest: number; next: number }[] = [];
  const visit = (vertex: V): void => {
    const position = waiting.push(vertex) - 1;
    positions.set(vertex, position);
    frames.push({ vertex, position, lowest: position, next: 0 });
  };
  visit(root);
  for (let frame = frames.at(-1); frame; frame = frames.at(-1)) {
    const needed = frame.vertex.needs[frame.next++];
    if (needed) {
      const position = positions.get(needed);
      if (position === undefined) visit(needed);
      else if (needed.group < 0) frame.lowest = Math.min(frame.lowest, position);
      continue;
    }
    frames.pop();
    const parent = frames.at(-1);
    if (parent) parent.lowest = Math.min(parent.lowest, frame.lowest);
    if (frame.lowest < frame.position) continue;
    const group = waiting.splice(frame.position).reverse();
    for (const vertex of group) vertex.group = groups.length;
    groups.push(group);
  }
  return groups;
}
