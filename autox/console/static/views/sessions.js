// The FIX sessions, and one member's latest messages with the rejects first.

import { read } from "../api.js";
import { h } from "../dom.js";
import { count, time, total } from "../format.js";
import { href, num, panel, table } from "../parts.js";

export const title = "Sessions";
export const badge = "Rejects since the venue started";

// The header and trailer, which the one-line form leaves out.
const ROUTINE = new Set([8, 9, 10, 34, 35, 49, 52, 56, 60]);
// What it puts first: ExecType, ClOrdID, LastQty and LastPx.
const LEADING = [150, 11, 32, 31];
const rank = ({ tag }) => (LEADING.includes(tag) ? LEADING.indexOf(tag) : LEADING.length);
let shown = null;

export async function draw({ subject, parameters: { heartbeats } }) {
  const { sessions } = await read("sessions");
  const likely = sessions.find((one) => one.rejected) ?? sessions.find((one) => one.logged_on) ?? sessions[0];
  const member = subject || likely.member;
  // On a busy session, a message would be gone before it could be read.
  const paused = shown?.member === member && document.querySelector(".message[open]");
  if (!paused) shown = await read(`sessions/${encodeURIComponent(member)}`, { heartbeats, limit: 40 });
  const { rejects, recent } = shown;
  const rows = sessions.map((one) =>
    h("tr", { "data-key": one.member, class: one.member === member && "chosen" },
      h("td", h("a", { href: href("sessions", one.member, { heartbeats }) }, one.member)),
      h("td.dim", one.role.replace("_", " ")), h("td.dim", one.version.slice(4)),
      h("td", h("span.state", { class: one.logged_on ? "open" : "closed" }, one.logged_on ? "on" : one.simulated ? "simulated" : "off")),
      num(total(one.next_in)), num(total(one.next_out)), num(count(one.rejected), "bad"), num(count(one.open_orders)),
      h("td.mono.dim", one.last_message && time(one.last_message))));
  const toggle = h("a", { href: href("sessions", member, { heartbeats: heartbeats ? "" : 1 }) }, `${heartbeats ? "Hide" : "Show"} heartbeats`);
  return [
    h("div.column",
      panel("Sessions", h("span.dim", `${sessions.filter((one) => one.logged_on).length} of ${sessions.length} logged on`),
        table(["Member", "Role", "FIX", "Logon", ">Next in", ">Next out", ">Rejects", ">Orders", "Last"], rows))),
    h("div.column",
      panel(`Rejects: ${member}`, h("span.dim", "newest first"), messages(rejects.slice(0, 12), "No rejects.", true)),
      panel(`Messages: ${member}`, [paused && h("span.warn", "Paused while a message is open"), toggle],
        messages(recent, "No messages since the venue started."))),
  ];
}

function messages(list, empty, rejects) {
  if (!list.length) return h("p.empty", empty);
  return list.map(({ time: at, direction, type, name, fields, cut }) => {
    const key = `${at} ${fields.map(({ value }) => value).join("|").slice(0, 200)}`;
    const cause = rejects && fields.find(({ tag }) => tag === 58);
    const brief = fields.filter((field) => !ROUTINE.has(field.tag) && field !== cause)
      .sort((one, other) => rank(one) - rank(other)).slice(0, 14);
    return h("details.message", { "data-key": key },
      h("summary",
        h("span.mono.dim", time(at, { exact: true })), h("span.direction", { class: direction }, direction),
        h("span.sequence.mono.dim", { title: "MsgSeqNum" }, fields.find(({ tag }) => tag === 34)?.value),
        h("b", name ?? `35=${type}`),
        h("span.brief", cause && h("span.bad", cause.value),
          brief.map((field) => h("span", h("span.dim", `${field.name ?? field.tag} `), field.meaning ?? field.value)))),
      h("pre",
        fields.map(({ tag, name: label, value, meaning }) =>
          `${String(tag).padStart(5)}  ${(label ?? "").padEnd(24)} ${value}${meaning ? `  (${meaning})` : ""}\n`).join(""),
        cut && "       The rest is not kept."));
  });
}
