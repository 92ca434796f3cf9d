/** Where a page ended: a number that the list is sorted by, and an id that breaks ties. */
export type SortKey = readonly [number, string];
