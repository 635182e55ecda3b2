export const CHROMIUM = process.env.CHROMIUM ?? "chromium";

/** For a browser that reaches nothing but this machine. */
export const chromiumFlags = (profile) =>
  [
    ...["headless", "disable-gpu", "disable-quic", "no-first-run", "no-proxy-server"],
    ...["disable-background-networking", "disable-component-update", "disable-sync"],
    "host-resolver-rules=MAP * ~NOTFOUND, EXCLUDE 127.0.0.1",
    `user-data-dir=${profile}`,
    // Chromium refuses to start as root with its sandbox on.
    ...(process.getuid?.() === 0 ? ["no-sandbox"] : []),
  ].map((flag) => `--${flag}`);
