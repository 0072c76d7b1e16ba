// Questions to the server, as callbacks/questions.py lists them.

export const UNREACHABLE = "The server gave no answer. Check that Sheetlens is still running.";

/**
 * @param {string} route
 * @param {{table: string, view: object}} shown
 * @param {object} ask
 * @returns {Promise<any>} Rejects with a message for people.
 */
export async function ask(route, { table, view }, ask) {
  let reply;
  try {
    const response = await fetch(`_sheet/${route}`, {
      method: "POST",
      headers: { "Content-Type": "application/json" },
      body: JSON.stringify({ table, view, ask }),
    });
    reply = await response.json();
  } catch {
    throw new Error(UNREACHABLE);
  }
  if (reply.message) throw new Error(reply.message);
  return reply.answer;
}
