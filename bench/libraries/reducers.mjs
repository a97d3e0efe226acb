// The immutable updates that all four peers ask their users to write. Each gives the changed keys.
const setNumber = (_, n) => ({ n });
const setRow = ({ rows }, { id, n }) => ({
  rows: rows.map((row) => (row.id === id ? { ...row, n } : row)),
});
const setAllRows = ({ rows }, n) => ({ rows: rows.map((row) => ({ ...row, n })) });

export const REDUCERS = {
  setNumber,
  mergeNumber: setNumber,
  setDeep: ({ a }, d) => ({ a: { ...a, b: { ...a.b, c: { ...a.b.c, d } } } }),
  setRow,
  findRow: setRow,
  shiftRow: ({ rows }, row) => ({ rows: [...rows.slice(1), row] }),
  setAllRows,
  editAllRows: setAllRows,
  replaceRows: (_, rows) => ({ rows }),
};

export function selectorOf(path) {
  const [key] = path;
  return path.length === 1 ? (state) => state[key] : (state) => state.a.b.c.d;
}
