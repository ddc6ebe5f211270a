// The open dead letters, each to be retried or dismissed.

import { get, post } from "../shell/api.js";
import { fill, h } from "../shell/dom.js";
import { Pager } from "../shell/pager.js";
import { action, button, card, empty, table, trackLink } from "../shell/widgets.js";
import { capital, sentence, when } from "../shell/words.js";

const PAGE_SIZE = 10;
const COLUMNS = [["Track and cause", "main"], ["Stage"], ["Set aside", "number"], ["", "number"]];

/** @type {(letter: Letter, how: "retry" | "dismiss") => Promise<Response>} */
export const closeLetter = (letter, how) =>
  post(`dead-letters/${encodeURIComponent(letter.id)}/${how}`);

/** @param {AbortSignal} signal */
export function letterPanel(signal) {
  const [list, report, done] = [h("div"), h("div"), h("p", { class: "muted", role: "status" })];
  const pager = new Pager(PAGE_SIZE, action(report, refresh));

  /** @param {Letter} letter */
  function row(letter) {
    const name = letter.name || letter.trackId || `A record that cannot be read: ${letter.source}`;
    /** @type {(how: "retry" | "dismiss", outcome: string) => HTMLElement} */
    const closer = (how, outcome) => {
      const close = async () => {
        await closeLetter(letter, how);
        fill(done, `${outcome}: ${name}`);
        await refresh();
      };
      return button(capital(how), action(report, close), {
        "data-key": `${how} ${letter.id}`,
        "aria-label": `${capital(how)} ${name}`,
      });
    };
    return [
      h(
        "div",
        {},
        letter.trackId ? trackLink(letter.trackId, name) : name,
        h("small", { class: "muted name" }, sentence(letter.cause)),
      ),
      capital(letter.stage),
      when(letter.at),
      h(
        "span",
        { class: "buttons" },
        letter.retryable && closer("retry", "Submitted again"),
        closer("dismiss", "Dismissed"),
      ),
    ];
  }

  async function refresh() {
    const { deadLetters, next } = await get("dead-letters", { query: pager.query, signal });
    fill(
      list,
      deadLetters.length
        ? table(COLUMNS, deadLetters.map(row))
        : empty("No work has been set aside."),
    );
    pager.update(deadLetters.length, next);
  }

  const element = card("Dead letters", report, done, list, pager.element);
  element.id = "letters";
  return { element, refresh };
}
