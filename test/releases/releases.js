/** The commits that count as released, oldest first. */
export const RELEASES = ["c237965", "f59ed17", "9cd3219"];
