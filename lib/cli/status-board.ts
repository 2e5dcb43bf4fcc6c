/** Lines of progress on stderr: redrawn in place on a terminal, and printed now and then in a log. */
export interface StatusBoard {
  /** Sets the line of one piece of work. */
  update(key: string, message: string): void;
  /** Removes that line, and prints a lasting one if given. */
  finish(key: string, message?: string): void;
}

/** The least time between two lines about one piece of work in a log, in milliseconds. */
const LOG_INTERVAL = 5000;

export function statusBoard(): StatusBoard {
  const { stderr } = process;
  const lines = new Map<string, string>();
  const loggedAt = new Map<string, number>();
  let drawn = 0;
  const redraw = (lasting?: string): void => {
    const erase = drawn > 0 ? `\u001b[${drawn}F\u001b[J` : "";
    const live = stderr.isTTY ? [...lines.values()].map((line) => line.slice(0, (stderr.columns || 80) - 1)) : [];
    stderr.write(erase + [...(lasting === undefined ? [] : [lasting]), ...live].map((line) => `${line}\n`).join(""));
    drawn = live.length;
  };
  return {
    update(key, message) {
      lines.set(key, `${key}: ${message}`);
      if (stderr.isTTY) return redraw();
      if (Date.now() - (loggedAt.get(key) ?? 0) < LOG_INTERVAL) return;
      loggedAt.set(key, Date.now());
      redraw(lines.get(key));
    },
    finish(key, message) {
      lines.delete(key);
      redraw(message);
    },
  };
}
