/** A JSON Schema, as plain data. */
export type JsonSchema = { [keyword: string]: unknown };

/** How JSON holds the numbers that it has no digits for. */
export const NON_FINITE: readonly string[] = ["NaN", "Infinity", "-Infinity"];
