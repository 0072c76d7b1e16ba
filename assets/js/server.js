// Questions to the server, as callbacks/questions.py lists them.
import { isRemote, returnTicket, STOP, takeTicket, wishFor } from "./waiting.js";

export const STOPPED = "Stopped.";
export const UNREACHABLE = "The server gave no answer. Check that Sheetlens is still running.";

/**
 * @param {string} route
 * @param {{table: string, view: object}} shown
 * @param {object} ask
 * @param {AbortSignal} [unwanted] Stops a warehouse's query. Any other answer just comes.
 * @returns {Promise<any>} Rejects with a message for people.
 */
export async function ask(route, { table, view }, ask, unwanted) {
  const ticket = isRemote() ? takeTicket() : null;
  unwanted?.addEventListener("abort", () => wishFor(ticket, STOP));
  let reply;
  try {
    const response = await fetch(`_sheet/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ table, view, ask, ticket }),
    });
    reply = await response.json();
  } catch {
    throw new Error(UNREACHABLE);
  } finally {
    returnTicket(ticket);
  }
  if (reply.message) throw new Error(reply.message);
  return reply.answer;
}
