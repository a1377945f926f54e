// Asks the server, and notices when it does not answer.

const POLL_MILLIS = 1000;
const LATE_MILLIS = 4000;
const HOPELESS_MILLIS = 45_000;

const urlOf = (view, of) => "?" + new URLSearchParams(of ? { view, of } : { view });

async function load(view, of) {
  const response = await fetch(urlOf(view, of), { signal: AbortSignal.timeout(HOPELESS_MILLIS) })
    .catch(() => Promise.reject(new Error("The server does not answer.")));
  if (!response.ok) throw new Error((await response.text()) || `HTTP ${response.status}`);
  return response.json();
}

/** Shows a view every second. A request that hangs is reported like one that fails. */
async function poll(view, show, unanswered) {
  const late = setTimeout(unanswered, LATE_MILLIS);
  try {
    show(await load(view));
  } catch {
    unanswered();
  }
  clearTimeout(late);
  setTimeout(poll, POLL_MILLIS, view, show, unanswered);
}
