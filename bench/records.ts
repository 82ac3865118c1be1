export const times = <Item>(count: number, make: (index: number) => Item): Item[] =>
  Array.from({ length: count }, (_, index) => make(index));

/** Flat strings, as they come from a database. */
export const stored = <Data>(data: Data): Data => JSON.parse(JSON.stringify(data)) as Data;
