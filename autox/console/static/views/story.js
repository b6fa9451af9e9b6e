// A story from the journal. Telling one takes a replay, so it is asked for once and then kept.

import { story } from "../api.js";
import { h } from "../dom.js";
import { date, time } from "../format.js";
import { seriesLink, table } from "../parts.js";
import { refresh, venue } from "../state.js";

const ASK_AGAIN_MS = 2000;
let kept = {};

addEventListener("searched", () => (kept = {}));

// It is asked for again when `version` changes. `orderId` leaves out orders whose ClOrdID is that number.
export function stories(path, parameters, version, nothing, orderId) {
  const key = JSON.stringify([venue.status.run, path, parameters]);
  if (kept.key !== key) kept = { key, version: null, askedAt: -Infinity };
  const mine = kept;
  if (!mine.asking && mine.version !== version && performance.now() - mine.askedAt > ASK_AGAIN_MS) {
    Object.assign(mine, { asking: true, version, error: null });
    story(path, parameters)
      .then((answer) => (mine.stories = answer.stories), (error) => (mine.error = error.message))
      .finally(() => {
        Object.assign(mine, { asking: false, askedAt: performance.now() });
        refresh();
      });
  }
  if (mine.error) return h("p.empty.bad", mine.error);
  if (!mine.stories) return h("p.empty", "Reading the journal…");
  const found = mine.stories.filter((one) => !orderId || one.order_id === orderId).reverse();
  return [
    found.length ? found.map(told) : h("p.empty", nothing),
    (mine.asking || mine.version !== version) && h("p.legend", "It has moved on. Reading the journal again…"),
  ];
}

// A story from the wire has no record, and no trading day.
const told = ({ title, day, series, steps, note, member }) =>
  h("div.life",
    h("p.lead", h("b", title),
      member && h("span.dim", ` · ${steps[0]?.record === 0 ? date(steps[0].time) : day}`, series && [" · ", seriesLink(series, "depth")]), note && h("span.warn", ` ${note}`)),
    table(["Time", "Rule", "What happened"],
      steps.map((step) => h("tr", { title: `Journal record ${step.record}` },
        h("td.mono.dim", time(step.time, { exact: true })), h("td.rule", step.rule), h("td.wrap", step.words)))));
