/**
 * Compiles while a program can both read `Theirs` as `Ours` and give `Ours` for it. So a member that is widened,
 * narrowed, dropped or newly required fails, and a new optional one passes.
 */
export function exactly<Ours, Theirs extends Ours>(_give: (ours: [Ours, keyof Ours]) => [Theirs, keyof Theirs]) {}
