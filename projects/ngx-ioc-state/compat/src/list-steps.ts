type Rows = readonly { id: unknown }[];

/** The keys that one mutation of a list sets, given the rows that it has. */
export type Step = (data: Rows, payload: never) => object;

const STARTED = { loading: true, loaded: false, error_msg: null };

function succeeded(data: Rows): object {
  return { data, loading: false, loaded: true, error_msg: null };
}

function failed(_data: Rows, error: string): object {
  return { loading: false, loaded: false, error_msg: error };
}

function byId(rows: Rows): Map<unknown, Rows[number]> {
  return new Map(rows.map((row) => [row.id, row]));
}

export const STEPS = {
  load: () => ({ ...STARTED, data: [] }),
  loadSuccess: (_data, rows: Rows) => succeeded(rows),
  loadFail: (data, error: string) => ({ ...failed(data, error), data: [] }),

  create: () => ({ ...STARTED, data: [] }),
  createSuccess: (data, rows: Rows) => {
    const known = byId(data);
    const added = [...byId(rows).values()].filter(({ id }) => !known.has(id));
    return succeeded([...replaced(data, rows), ...added]);
  },
  createFail: failed,

  update: () => STARTED,
  updateSuccess: (data, rows: Rows) => succeeded(replaced(data, rows)),
  updateFail: failed,

  delete: () => STARTED,
  deleteSuccess: (data, ids: unknown[]) => {
    const gone = new Set(ids);
    return succeeded(data.filter(({ id }) => !gone.has(id)));
  },
  deleteFail: failed,
} satisfies Record<string, Step>;

function replaced(data: Rows, rows: Rows): Rows {
  const newer = byId(rows);
  return data.map((row) => newer.get(row.id) ?? row);
}
